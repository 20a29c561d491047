package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.language.Plans;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.incident.Triage;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a hospital that stops working does to the patients who are being placed or sent there. */
class FailedServiceTest {
  private static final Actor COORDINATOR = Actor.of(Roles.COORDINATOR);
  private static final String PLAN =
      """
      plan: heart
      title: Two cath labs
      zone: America/Denver
      facilities:
        origin: {name: Origin, sample: true, position: [39.0, -105.0]}
        near: {name: Near, sample: true, position: [39.1, -105.0], can: [pci]}
        far: {name: Far, sample: true, position: [39.5, -105.0], can: [pci]}
      services:
        cath-lab: {title: Cath lab, needs: [stemi]}
        scanner: {title: Scanner, needs: [ct]}
      statuses:
        open: {title: Open, effective: open}
        busy: {title: Busy, effective: diverting}
        down: {title: Down, effective: limited, services: [cath-lab, scanner]}
        closed: {title: Closed, effective: closed}
      """;

  private final Running running = new Running(Plans.parse("heart.yaml", PLAN));

  private void cathLabFails(String hospital) {
    running.run(
        new Command.Declare(
            Actor.hospital(hospital),
            hospital,
            "down",
            "cath-lab",
            null,
            null,
            List.of(),
            null,
            null,
            null,
            false,
            null));
  }

  private BedRequest patient(String tag, String... needs) {
    return new BedRequest(
        Place.of(running.plan.facility("origin")),
        "critical-care-available",
        60,
        List.of(needs),
        null,
        CareLevel.CRITICAL_CARE,
        Move.Priority.STAT,
        60,
        tag,
        null);
  }

  private List<BedCandidate> candidates(String id, String... needs) {
    running.run(new PlacementCommand.RequestBed(COORDINATOR, id, patient(id, needs), List.of()));
    return Views.candidates(running.plan, running.state, id, List.of()).orElseThrow();
  }

  @Test
  void aHospitalWhoseCathLabIsDownGoesLastForAHeartAttackAndSaysWhy() {
    cathLabFails("near");
    List<BedCandidate> ranked = candidates("heart", "stemi");
    assertThat(ranked).extracting(one -> one.place().id()).containsExactly("far", "near");
    assertThat(ranked.get(0).reason()).contains("Has PCI");
    assertThat(ranked.get(1).reason())
        .contains("Near shows Down", "Cath lab")
        .doesNotContain("Has PCI");
    assertThat(candidates("other"))
        .extracting(one -> one.place().id())
        .containsExactly("near", "far");
  }

  @Test
  void aDiversionIsNoFailure() {
    running.declare("near", "busy");
    assertThat(candidates("heart", "stemi"))
        .extracting(one -> one.place().id())
        .containsExactly("near", "far");
  }

  @Test
  void neitherThePlansRuleNorAnEvacuationAsksIt() {
    running.adopt(Plans.parse("heart.yaml", PLAN + "placement: {offer-to: 2}\n"));
    cathLabFails("near");
    candidates("heart", "stemi");
    assertThat(Views.bedCases(running.state).get(0).offers())
        .extracting(offer -> offer.hospital().id())
        .containsExactly("far");
    cathLabFails("far");
    assertThat(
            Views.evacuation(
                    running.plan, running.state, List.of(patient("E1", "stemi")), List.of())
                .get(0)
                .hospital())
        .isNull();
  }

  @Test
  void withEveryCathLabDownOnlyTheCoordinatorChoosesAHospitalWithoutOne() {
    String cottage = "  cottage: {name: Cottage, sample: true, position: [39.05, -105.0]}\n";
    running.adopt(
        Plans.parse(
            "heart.yaml",
            PLAN.replace("services:\n", cottage + "services:\n") + "placement: {offer-to: 2}\n"));
    cathLabFails("near");
    cathLabFails("far");

    List<BedCandidate> ranked = candidates("heart", "stemi");
    assertThat(ranked)
        .extracting(one -> one.place().id())
        .containsExactly("cottage", "near", "far");
    assertThat(ranked.get(0).reason())
        .contains("No candidate is known to have PCI in working order");
    assertThat(Views.bedCases(running.state).get(0).offers()).isEmpty();
    assertThat(
            Views.evacuation(
                    running.plan, running.state, List.of(patient("E1", "stemi")), List.of())
                .get(0)
                .hospital())
        .isNull();

    running.run(
        new PlacementCommand.OfferBed(
            COORDINATOR, "heart", List.of(ranked.get(0).place()), null, List.of()));
    assertThat(Views.bedCases(running.state).get(0).offers())
        .extracting(offer -> offer.hospital().id())
        .containsExactly("cottage");
  }

  @Test
  void aCasualtyWhoseRunWasCancelledStaysLostWhateverTheEdsDeclare() {
    Position scene = running.plan.facility("origin").position();
    running.run(
        new IncidentCommand.OpenIncident(
            COORDINATOR, "crash", "Crash", scene, false, List.of(), null));
    running.run(
        new IncidentCommand.RecordCasualty(
            COORDINATOR, "crash", "R1", Triage.IMMEDIATE, null, List.of(), null));
    running.request("run", scene);
    running.run(new IncidentCommand.SendCasualty(COORDINATOR, "crash", "R1", "near", null, "run"));
    running.run(new RunCommand.Cancel(Actor.of(Roles.EMS), "run", null));

    running.declare("far", "busy");
    assertThat(warnings()).singleElement().asString().endsWith("Find out where they are.");
    running.declare("near", "closed");
    assertThat(warnings()).hasSize(2).last().asString().startsWith("Near shows Closed");
    running.declare("near", "open");
    assertThat(warnings()).singleElement().asString().endsWith("Find out where they are.");
    running.run(
        new IncidentCommand.SendCasualty(COORDINATOR, "crash", "R1", "near", "Medic 2", null));
    assertThat(warnings()).isEmpty();
  }

  private List<String> warnings() {
    return Views.casualty(running.state, "crash", "R1").orElseThrow().warnings();
  }
}
