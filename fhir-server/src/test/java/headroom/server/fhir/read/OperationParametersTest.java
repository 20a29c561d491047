package headroom.server.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperationParametersTest {
  private final Client admin = TestServer.shared().as("admin");

  @BeforeAll
  static void loadPlan() {
    TestServer.shared().reset(TestServer.START, "rhode-island");
  }

  @ParameterizedTest
  @CsvSource({
    "Location/$capacity?plna=rhode-island, plna",
    "Location/$capacity?plan:not=rhode-island, plan:not",
    "Location/$capacity?state=R%00, state",
    "PlanDefinition/rhode-island/$situation?_sort=name, _sort",
    "Location/$capacity?_summary=true, _summary",
    "Observation/$lastn?subject.name=Kent, subject.name",
    "Subscription/$status?status:not=active, status:not",
    "PlanDefinition/rhode-island/$situation?_since=2027-01-01, _since",
    "PlanDefinition/rhode-island/$report?start=2026&start=2027, start"
  })
  void aParameterThatWouldBePassedOverIsRefused(String request, String named) {
    assertThat(admin.get(request).expect(400).problem()).startsWith(named + ":");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Location/$capacity?plan=rhode-island&plan=rhode-island&_count=1&_pretty=true&_format=xml",
        "ValueSet/need/$expand?activeOnly=true&displayLanguage=en",
        "CodeSystem/$lookup?system=http://loinc.org&code=112574-9&property=display",
        "Observation/$lastn?plan=rhode-island&_summary=count"
      })
  void listsMayRepeatAndTheFormatMayBeChosen(String request) {
    admin.get(request).expect(200);
  }
}
