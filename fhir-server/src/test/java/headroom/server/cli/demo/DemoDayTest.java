package headroom.server.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.CapacityHistory;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.List;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Jobs are run here without the traffic's tolerance, so any step that is refused fails a test. */
class DemoDayTest {

  private final TestServer server = TestServer.shared();
  private final Client admin = server.as("admin");

  @BeforeEach
  void forgetTheVisitsOfOtherTests() {
    server.bean(VisitorWatch.class).forget();
  }

  @Test
  void itOpensOnTheBrinkOfAModeAndPlaysADayAroundAPerson() {
    server.reset(TestServer.START, "rhode-island");
    var coding = new Coding(PlanCodes.statuses("rhode-island"), "accepting", null);
    server
        .as("ehr-kent")
        .post(
            "Observation",
            new StatusDeclaration(List.of(coding), null, null, null, List.of(), null, null, null)
                .toObservation("kent"))
        .ok();
    DemoDay simulation = simulation();

    simulation.opening().forEach(Runnable::run);
    assertThat(admin.search(Location.class, "group=north&ed-status=diverting")).hasSize(2);
    assertThat(admin.search(Flag.class, "status=active")).isEmpty();
    assertThat(
            admin.search(
                Observation.class,
                "subject=Location/miriam&code=capacity-report&date=lt2027-01-11T20:00:00Z"))
        .isNotEmpty();

    server.advanceClock("2027-01-12T21:01:00Z");
    play(simulation, 120);
    assertThat(admin.search(Encounter.class, "status=finished")).isNotEmpty();
    assertThat(admin.search(Observation.class, "subject=Location/kent&date=gt" + TestServer.START))
        .isEmpty();
    assertThat(admin.search(Task.class, "code=roll-call").get(0).getExtension())
        .filteredOn(line -> line.getUrl().endsWith("roll-call-line") && line.hasExtension("at"))
        .hasSizeGreaterThan(10);
  }

  @Test
  void missionsRunToTheirEndAndASecondStartAddsNoUnits() {
    server.reset(TestServer.START, "north-carolina");
    DemoDay simulation = simulation();
    simulation.opening().forEach(Runnable::run);
    int units = admin.get("Device?_summary=count").json().path("total").asInt();

    simulation().opening().forEach(Runnable::run);
    play(simulation, 200);

    assertThat(admin.get("Device?_summary=count").json().path("total").asInt())
        .isEqualTo(units)
        .isPositive();
    assertThat(admin.search(Task.class, "code=transport-mission&business-status=completed"))
        .isNotEmpty();
  }

  @Test
  void aLargePlanOpensOnADrillUnderWay() {
    server.reset(TestServer.START, "central-ohio");
    new CasualtyDrills(
            server.bean(SampleActors.class), server.bean(VisitorWatch.class), new SeededDice(1))
        .begin(server.bean(PlanRunner.class).current("central-ohio"));
    assertThat(admin.search(Task.class, "code=incident"))
        .singleElement()
        .satisfies(
            drill ->
                assertThat(drill.getMeta().getSecurity())
                    .anyMatch(label -> label.getCode().equals("HTEST")));
    assertThat(admin.search(Task.class, "code=casualty&status=in-progress,completed")).isNotEmpty();
  }

  private DemoDay simulation() {
    return new DemoDay(
        server.bean(SampleActors.class),
        server.bean(VisitorWatch.class),
        server.bean(PlanStore.class),
        server.bean(CapacityHistory.class),
        server.bean(Store.class));
  }

  private static void play(DemoDay simulation, int rounds) {
    for (int i = 0; i < rounds; i++) {
      simulation.round().forEach(Runnable::run);
    }
  }
}
