package headroom.server.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.junit.jupiter.api.Test;

class OpenApiTest {
  private final TestServer server = TestServer.shared();
  private final Client anyone = server.anonymous();
  private final JsonNode document = anyone.get("api-docs").ok().json();

  @Test
  void describesWhatTheCapabilityStatementLists() {
    JsonNode paths = document.path("paths");
    for (var resource :
        anyone
            .get("metadata")
            .resource(CapabilityStatement.class)
            .getRestFirstRep()
            .getResource()) {
      String path = "/" + resource.getType();
      assertThat(paths.path(path).path("get").path("parameters").findValuesAsText("name"))
          .containsAll(resource.getSearchParam().stream().map(each -> each.getName()).toList());
      for (var operation : resource.getOperation()) {
        String name = "/$" + operation.getName();
        assertThat(paths.has(path + name) || paths.has(path + "/{id}" + name))
            .as(path + name)
            .isTrue();
      }
    }
    assertThat(paths.path("/Flag").has("post")).isFalse();
    assertThat(paths.path("/PlanDefinition/{id}/$start-mode").fieldNames())
        .toIterable()
        .containsExactly("post");
    assertThat(paths.path("/ValueSet/$expand").path("get").findValuesAsText("name"))
        .contains("url", "filter")
        .doesNotContain("valueSet");
  }

  @Test
  void isWellFormed() {
    assertThat(document.findValuesAsText("operationId")).doesNotHaveDuplicates();
    assertThat(document.findValuesAsText("$ref"))
        .allMatch(pointer -> document.at(pointer.substring(1)).isObject());
    assertThat(document.findValue("tokenUrl"))
        .isEqualTo(anyone.get(".well-known/smart-configuration").json().path("token_endpoint"));
    assertThat(document.at("/servers/0/url").asText()).isEqualTo(server.root() + "/fhir");
  }

  @Test
  void thePageLoadsOnlyItsOwnFiles() {
    Reply page = anyone.get("swagger-ui/").ok();

    assertThat(page.header("Content-Security-Policy"))
        .contains("default-src 'none'")
        .doesNotContain("unsafe", "http");
    assertThat(
            Pattern.compile("(?:src|href)=\"(?!data:|\\.\\.)([^\"]+)\"")
                .matcher(page.body())
                .results())
        .hasSize(3)
        .allSatisfy(link -> anyone.get("swagger-ui/" + link.group(1)).ok());
    assertThat(anyone.get("swagger-ui").expect(302).header("Location"))
        .endsWith("/fhir/swagger-ui/");
  }

  @Test
  void everyExampleIsAcceptedFromTheLoginThatItNames() {
    server.reset(TestServer.START, "rhode-island");
    var examples = document.findValues("examples");

    assertThat(examples).isNotEmpty();
    examples.forEach(
        ofType ->
            ofType.forEach(
                example ->
                    server
                        .as(example.path("summary").asText().replaceFirst(".*, as ", ""))
                        .post(
                            example.at("/value/resourceType").asText(),
                            example.path("value").toString())
                        .expect(201)));
  }
}
