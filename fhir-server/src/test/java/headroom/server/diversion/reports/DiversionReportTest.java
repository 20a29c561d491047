package headroom.server.diversion.reports;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.conformance.FullValidator;
import headroom.server.diversion.plans.PlanLoader;
import headroom.terminology.Terminology;
import java.util.Arrays;
import java.util.List;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;

class DiversionReportTest {
  private static final String PLAN = "rhode-island";
  private static final String REPORT = "PlanDefinition/rhode-island/$report";
  private static final String TIMELINE = "PlanDefinition/rhode-island/$timeline";

  private final TestServer server = TestServer.shared();
  private final Client department = server.as("health-department");

  @Test
  void anEpisodeOverTheSpringClockChangeIsCutAtLocalMidnight() {
    server.reset("2027-03-13T22:00:00-05:00", PLAN);
    declare("kent", "diverting");
    server.advanceClock("2027-03-14T04:00:00-04:00");
    declare("kent", "accepting");

    assertThat(
            report("start=2027-03-13&end=2027-03-13")
                .of("kent", "diversion-hours", "diversion-episodes"))
        .isEqualTo("2 1");
    assertThat(
            report("start=2027-03-14&end=2027-03-14")
                .of("kent", "diversion-hours", "diversion-episodes"))
        .isEqualTo("3 1");
    assertThat(
            report("start=2027-03&end=2027-03").of("kent", "diversion-hours", "diversion-episodes"))
        .isEqualTo("5 1");
    assertThat(report("start=2027-03-14T04:00").of("kent", "diversion-hours", "diversion-episodes"))
        .isEqualTo("0 0");
    assertThat(report("end=2027-03-13T22:00").of("kent", "diversion-hours", "diversion-episodes"))
        .isEqualTo("0 0");
  }

  @Test
  void theAutumnDayHasTwentyFiveHoursAndAnOpenEpisodeRunsUntilNow() {
    server.reset("2026-10-31T23:00:00-04:00", PLAN);
    declare("westerly", "internal-disaster");
    server.advanceClock("2026-11-02T01:30:00-05:00");

    assertThat(
            report("start=2026-11-01&end=2026-11-01")
                .of("westerly", "closed-hours", "closed-episodes", "diversion-hours"))
        .isEqualTo("25 1 0");
    assertThat(report("").of("westerly", "closed-hours")).isEqualTo("27.5");
    assertThat(
            report("start=2026-11-03&end=2026-11-09")
                .of("westerly", "closed-hours", "closed-episodes"))
        .isEqualTo("0 0");
  }

  @Test
  void aRepeatContinuesAnEpisodeAndAModeEndsIt() {
    server.reset(TestServer.START, PLAN);
    declare("miriam", "diverting");
    server.advanceClock("2027-01-12T18:30:00Z");
    declare("miriam", "diverting");
    declare("fatima", "diverting");
    server.advanceClock("2027-01-12T19:00:00Z");
    declare("landmark", "diverting");
    server.advanceClock("2027-01-12T22:00:00Z");
    declare("miriam", "diverting");
    server.advanceClock("2027-01-12T22:20:00Z");

    Scores scores = report("");
    assertThat(scores.of("miriam", "diversion-hours", "diversion-episodes")).isEqualTo("1.33 2");
    assertThat(scores.of("landmark", "diversion-hours", "diversion-episodes")).isEqualTo("0 0");
    assertThat(scores.total("diversion-hours", "diversion-episodes")).isEqualTo("1.83 3");
    assertThat(scores.of("all-accepting-north", "activations", "activation-hours"))
        .isEqualTo("1 2");
    assertThat(FullValidator.faults(scores.report())).isEmpty();
    assertThat(department.get(REPORT + "?by=mode&_format=csv").ok().body().lines())
        .startsWith("mode,name,activations,activation-hours")
        .endsWith(",Total,1,2");

    assertThat(
            department
                .get(TIMELINE + "?facility=miriam&start=2027-01-12T13:45&_format=csv")
                .ok()
                .body()
                .lines())
        .satisfiesExactly(
            header -> assertThat(header).isEqualTo("kind,id,name,status,detail,start,end,hours"),
            first ->
                assertThat(first)
                    .endsWith("diverting,2027-01-12T13:00:00-05:00,2027-01-12T14:00:00-05:00,0.25"),
            mode ->
                assertThat(mode)
                    .startsWith("mode,all-accepting-north,")
                    .endsWith("T16:00:00-05:00,2"),
            open -> assertThat(open).endsWith("2027-01-12T17:00:00-05:00,,0.33"));
    Parameters timeline = server.as("exchange").get(TIMELINE).ok().resource(Parameters.class);
    assertThat(timeline.getParameters("episode")).hasSize(3);
    assertThat(timeline.getParameters("activation")).hasSize(1);
    assertThat(FullValidator.faults(timeline)).isEmpty();
  }

  @Test
  void countsMissedUpdatesReportsAndRollCalls() {
    server.reset(TestServer.START, PLAN);
    declare("kent", "diverting");
    server.advanceClock("2027-01-12T21:05:00Z");
    declare("newport", "accepting");
    assertThat(report("").of("kent", "roll-calls", "missed-roll-calls", "missed-updates"))
        .isEqualTo("1 0 0");
    server.advanceClock("2027-01-12T23:00:00Z");
    declare("kent", "accepting");

    String[] metrics = {
      "roll-calls", "missed-roll-calls", "missed-updates", "missed-situation-reports"
    };
    assertThat(report("").of("kent", metrics)).isEqualTo("1 1 1 1");
    assertThat(report("").of("newport", metrics)).isEqualTo("1 0 0 0");
    assertThat(report("end=2027-01-12T16:00").of("kent", metrics)).isEqualTo("0 0 0 0");
  }

  @Test
  void aMaskedDiversionIsNoDiversion() {
    server.reset(TestServer.START, "central-ohio");
    declare("central-ohio", "grant", "divert");
    server.advanceClock("2027-01-12T19:00:00Z");
    server
        .as("dispatch-central-ohio")
        .post(
            "PlanDefinition/central-ohio/$start-mode",
            new Parameters()
                .addParameter("mode", new CodeType("mass-casualty"))
                .addParameter("reason", "Drill"))
        .ok();
    server.advanceClock("2027-01-12T21:00:00Z");

    assertThat(Scores.read(department, "central-ohio", "").of("grant", "diversion-hours"))
        .isEqualTo("1");
  }

  @Test
  void aNameCannotBecomeAFormula() {
    server.reset(TestServer.START);
    String text =
        Plans.shipped(PLAN).text().replace(Plans.shipped(PLAN).facility("westerly").name(), "=1+1");
    server.bean(PlanLoader.class).load(Plans.parse("edited.yaml", text), "admin");

    Reply table = department.with("Accept", "text/csv").get(REPORT).ok();

    assertThat(table.header("Content-Type")).startsWith("text/csv");
    assertThat(table.body().lines().filter(line -> line.startsWith("westerly,")))
        .singleElement()
        .asString()
        .containsPattern("^westerly,\"?'=1\\+1")
        .endsWith(",0,0,,,0,0");
  }

  @Test
  void takesItsParametersByPostAndRefusesBadOnes() {
    server.reset(TestServer.START, PLAN, "johnson-county");

    MeasureReport posted =
        server
            .as("ehr-kent")
            .post(REPORT, new Parameters().addParameter("start", new DateType("2027-01-10")))
            .ok()
            .resource(MeasureReport.class);
    assertThat(posted.getPeriod().getStartElement().getValueAsString())
        .isEqualTo("2027-01-10T05:00:00Z");
    assertThat(
            department
                .post(REPORT, new Parameters().addParameter("from", "2027"))
                .expect(400)
                .problem())
        .contains("from");
    assertThat(department.get(REPORT + "?strat=2027").expect(400).problem()).contains("strat");
    assertThat(department.get(REPORT + "?by=crew").expect(400).problem())
        .contains("facility or mode");
    assertThat(department.get(TIMELINE + "?facility=grant").expect(400).problem()).contains("kent");
    department.get("PlanDefinition/atlantis/$report").expect(404);
    server.as("ehr-joco-north").get(REPORT).expect(403);
  }

  @Test
  void theCodeSystemDefinesEveryMetric() {
    assertThat(Terminology.get(CodeSystem.class, "report-metric").getConcept())
        .extracting(each -> each.getCode() + each.getDisplay())
        .isEqualTo(
            Arrays.stream(Metric.values()).map(each -> each.code() + each.display()).toList());
  }

  private void declare(String facility, String status) {
    declare(PLAN, facility, status);
  }

  private void declare(String plan, String facility, String status) {
    var declaration =
        new StatusDeclaration(
            List.of(new Coding(PlanCodes.statuses(plan), status, null)),
            null,
            null,
            "CEO",
            List.of(),
            null,
            null,
            null);
    server.as("ehr-" + facility).post("Observation", declaration.toObservation(facility)).ok();
  }

  private Scores report(String query) {
    return Scores.read(department, PLAN, query);
  }
}
