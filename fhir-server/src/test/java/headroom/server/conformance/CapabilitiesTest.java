package headroom.server.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Canonical;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.junit.jupiter.SoftAssertionsExtension;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceOperationComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceSearchParamComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.TypeRestfulInteraction;
import org.hl7.fhir.r4.model.OperationDefinition;
import org.hl7.fhir.r4.model.SearchParameter;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Tries everything that the CapabilityStatement lists. What each route does is tested elsewhere.
 */
@ExtendWith(SoftAssertionsExtension.class)
class CapabilitiesTest {
  private static final TestServer server = TestServer.shared();
  private static CapabilityStatement statement;
  private final Client admin = server.as("admin");

  @BeforeAll
  static void read() {
    server.reset(TestServer.START);
    statement = server.anonymous().get("metadata").ok().resource(CapabilityStatement.class);
  }

  @Test
  void isValidAndSaysHowToSignIn() {
    assertThat(FullValidator.faults(statement)).isEmpty();
    assertThat(
            statement
                .getRestFirstRep()
                .getSecurity()
                .getServiceFirstRep()
                .getCodingFirstRep()
                .getCode())
        .isEqualTo("SMART-on-FHIR");
    assertThat(statement.getRestFirstRep().getResource())
        .allSatisfy(
            resource -> assertThat(resource.getDocumentation()).as(resource.getType()).isNotBlank())
        .flatExtracting(
            resource ->
                resource.getSupportedProfile().stream().map(each -> each.getValue()).toList())
        .contains(Canonical.structure("facility"), Canonical.structure("capacity-report"));
  }

  @Test
  void everyFormatIsSpoken() {
    for (var format : statement.getFormat()) {
      String path = "CodeSystem/need?_format=" + format.getValue().replace("+", "%2B");
      assertThat(admin.get(path).ok().body())
          .startsWith(format.getValue().endsWith("xml") ? "<" : "{");
    }
  }

  @Test
  void anInteractionIsServedIfAndOnlyIfItIsListed(SoftAssertions softly) {
    for (var resource : statement.getRestFirstRep().getResource()) {
      var listed = resource.getInteraction().stream().map(each -> each.getCode()).toList();
      for (var interaction : TypeRestfulInteraction.values()) {
        if (interaction != TypeRestfulInteraction.NULL) {
          Reply reply = attempt(interaction, resource.getType());
          softly
              .assertThat(isServed(reply))
              .as("%s %s: %s", interaction, resource.getType(), reply.body())
              .isEqualTo(listed.contains(interaction));
        }
      }
    }
    assertThat(statement.getRestFirstRep().getInteraction())
        .extracting(each -> each.getCode().toCode())
        .containsExactly("transaction", "batch");
    for (String type : List.of("transaction", "batch")) {
      admin
          .post(
              "",
              """
          {"resourceType": "Bundle", "type": "%s", "entry": [{"request": {"method": "GET", "url": "Location"}}]}"""
                  .formatted(type))
          .ok();
    }
  }

  @Test
  void everySearchParameterAndIncludeWorks(SoftAssertions softly) {
    for (var resource : statement.getRestFirstRep().getResource()) {
      List<String> queries = new ArrayList<>();
      for (var parameter : resource.getSearchParam()) {
        queries.add(parameter.getName() + "=" + sample(parameter));
        if (parameter.hasDefinition() && parameter.getDefinition().startsWith(Canonical.BASE)) {
          softly
              .assertThat(admin.search(SearchParameter.class, "url=" + parameter.getDefinition()))
              .as(parameter.getDefinition())
              .hasSize(1);
        }
      }
      resource.getSearchInclude().forEach(include -> queries.add("_include=" + include));
      resource.getSearchRevInclude().forEach(include -> queries.add("_revinclude=" + include));
      for (String query : queries) {
        Reply reply = admin.get(resource.getType() + "?" + query);
        softly
            .assertThat(reply.status())
            .as("%s?%s: %s", resource.getType(), query, reply.body())
            .isEqualTo(200);
      }
    }
  }

  @Test
  void everyOperationIsDefinedAndServedAtEachOfItsLevels(SoftAssertions softly) {
    statement.getRestFirstRep().getOperation().forEach(operation -> check("", operation, softly));
    statement
        .getRestFirstRep()
        .getResource()
        .forEach(
            resource ->
                resource
                    .getOperation()
                    .forEach(operation -> check(resource.getType() + "/", operation, softly)));
  }

  @Test
  void everyOperationDefinitionIsValidAndDescribed(SoftAssertions softly) {
    for (var definition : admin.search(OperationDefinition.class, "_count=500")) {
      softly
          .assertThat(admin.read(OperationDefinition.class, definition.getIdPart()).getUrl())
          .isEqualTo(definition.getUrl());
      softly.assertThat(FullValidator.faults(definition)).as(definition.getIdPart()).isEmpty();
      softly.assertThat(definition.getDescription()).as(definition.getIdPart()).isNotBlank();
    }
  }

  private void check(
      String prefix,
      CapabilityStatementRestResourceOperationComponent listed,
      SoftAssertions softly) {
    List<OperationDefinition> found =
        admin.search(OperationDefinition.class, "url=" + listed.getDefinition());
    assertThat(found)
        .as(listed.getDefinition())
        .extracting(OperationDefinition::getCode)
        .containsExactly(listed.getName());
    OperationDefinition definition = found.get(0);
    List<String> paths = new ArrayList<>();
    if (prefix.isEmpty() ? definition.getSystem() : definition.getType()) {
      paths.add(prefix + "$" + listed.getName());
    }
    if (definition.getInstance()) {
      paths.add(prefix + "none/$" + listed.getName());
    }
    softly.assertThat(paths).as(listed.getDefinition()).isNotEmpty();
    for (String path : paths) {
      Reply posted = admin.post(path, "{\"resourceType\": \"Parameters\"}");
      softly.assertThat(isServed(posted)).as("POST %s: %s", path, posted.body()).isTrue();
      Reply got = admin.get(path);
      softly
          .assertThat(isServed(got))
          .as("GET %s: %s", path, got.body())
          .isEqualTo(!definition.getAffectsState());
    }
  }

  private Reply attempt(TypeRestfulInteraction interaction, String type) {
    String body = "{\"resourceType\": \"%s\", \"id\": \"none\"}".formatted(type);
    return switch (interaction) {
      case READ -> admin.get(type + "/none");
      case VREAD -> admin.get(type + "/none/_history/1");
      case HISTORYINSTANCE -> admin.get(type + "/none/_history");
      case HISTORYTYPE -> admin.get(type + "/_history");
      case SEARCHTYPE -> admin.get(type + "?_count=0");
      case CREATE -> admin.post(type, body);
      case UPDATE -> admin.put(type + "/none", body);
      case PATCH -> admin.patch(type + "/none", "[]");
      case DELETE -> admin.delete(type + "/none");
      case NULL -> throw new AssertionError();
    };
  }

  /** The request reached its own code, which may well refuse such an empty one. */
  private static boolean isServed(Reply reply) {
    assertThat(reply.status()).as(reply.body()).isLessThan(500);
    boolean wrongKind = reply.body().contains("This kind of");
    return (reply.status() != 405 || wrongKind)
        && !reply.body().contains("does not know how to handle")
        && !reply.body().contains("open to nobody");
  }

  private static String sample(CapabilityStatementRestResourceSearchParamComponent parameter) {
    return switch (parameter.getType()) {
      case DATE -> "ge2027-01-01";
      case URI -> "https://example.org/x";
      case SPECIAL -> "41.8|-71.4|50|km";
      case TOKEN -> parameter.getName().equals("_security") ? "urn:x|x" : "x";
      default -> "x";
    };
  }
}
