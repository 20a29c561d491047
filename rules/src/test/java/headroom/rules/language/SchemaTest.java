package headroom.rules.language;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import headroom.rules.PlanFiles;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Patient;
import headroom.rules.values.Coded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.yaml.snakeyaml.Yaml;

class SchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path SCHEMA = PlanFiles.ROOT.resolve("plans/plan.schema.json");

  @ParameterizedTest
  @MethodSource("headroom.rules.PlanFiles#all")
  void everyPlanFitsTheSchema(Path file) throws IOException {
    assertThat(schema().validate(tree(Files.readString(file)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'clears:', 'claers:'",
    "'within: 4h', 'within: soon'",
    "'effective: open', 'effective: fine'",
    "'zone:', 'area:'"
  })
  void theSchemaCatchesMistakes(String from, String to) throws IOException {
    assertThat(schema().validate(tree(Plans.shipped("rhode-island").text().replace(from, to))))
        .isNotEmpty();
  }

  @Test
  void theSchemaListsTheLanguagesOwnCodes() throws IOException {
    JsonNode definitions = JSON.readTree(SCHEMA.toFile()).get("definitions");
    assertThat(definitions.at("/needs/anyOf/0/enum")).isEqualTo(JSON.valueToTree(Patient.NEEDS));
    assertThat(definitions.at("/notice/properties/when/enum"))
        .isEqualTo(JSON.valueToTree(Coded.codes(NoticeRule.Event.class)));
  }

  @Test
  void theReferenceNamesEveryKey() throws IOException {
    String reference = Files.readString(PlanFiles.ROOT.resolve("docs/plan-language.md"));
    for (JsonNode properties : JSON.readTree(SCHEMA.toFile()).findValues("properties")) {
      assertKeys(properties, reference);
    }
  }

  private static void assertKeys(JsonNode properties, String reference) {
    properties
        .fieldNames()
        .forEachRemaining(
            key -> assertThat(reference).as(key).containsPattern("[`. {]" + key + "[`.:]"));
    properties.forEach(
        value -> value.findValues("properties").forEach(nested -> assertKeys(nested, reference)));
  }

  private static JsonSchema schema() throws IOException {
    return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
        .getSchema(JSON.readTree(SCHEMA.toFile()));
  }

  private static JsonNode tree(String yaml) {
    return JSON.valueToTree(new Yaml().<Object>load(yaml));
  }
}
