package headroom.server;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;

/** An HTTP answer, with ways to read it. */
public record Reply(int status, HttpHeaders headers, String body) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Fails, showing the body, unless the status is this one. */
  public Reply expect(int expected) {
    assertThat(status).as(body).isEqualTo(expected);
    return this;
  }

  /** Fails, showing the body, unless the status is 2xx. */
  public Reply ok() {
    assertThat(status).as(body).isBetween(200, 299);
    return this;
  }

  public <T extends Resource> T resource(Class<T> type) {
    FhirContext fhir = FhirContext.forR4Cached();
    return (body.startsWith("<") ? fhir.newXmlParser() : fhir.newJsonParser())
        .parseResource(type, body);
  }

  /** The resources of this type in the Bundle of a successful answer. */
  public <T extends Resource> List<T> entries(Class<T> type) {
    return ok().resource(Bundle.class).getEntry().stream()
        .map(Bundle.BundleEntryComponent::getResource)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  public JsonNode json() {
    try {
      return JSON.readTree(body);
    } catch (IOException e) {
      throw new AssertionError("Not JSON: " + body, e);
    }
  }

  /** The id of the resource in a successful answer. */
  public String id() {
    return ok().json().path("id").asText();
  }

  /** The diagnostics of the OperationOutcome, one a line. */
  public String problem() {
    return resource(OperationOutcome.class).getIssue().stream()
        .map(issue -> issue.getDiagnostics())
        .collect(Collectors.joining("\n"));
  }

  public String header(String name) {
    return headers.firstValue(name).orElse(null);
  }
}
