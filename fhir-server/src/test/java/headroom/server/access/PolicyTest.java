package headroom.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.profiles.Audience;
import headroom.profiles.PlanMark;
import headroom.subscriptions.PartDirectory;
import headroom.terminology.ObservationCode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row names the roles that are allowed; every other role must be refused. */
class PolicyTest {
  private static final List<String> ROLES =
      List.of(
          "hospital",
          "ems",
          "dispatcher",
          "coordinator",
          "health-department",
          "exchange",
          "approver",
          "admin");

  private final Policy policy =
      new Policy(
          facility -> Optional.of(facility.equals("ours") ? "home" : "away"),
          part ->
              Optional.of(part)
                  .filter(id -> id.endsWith("-ward"))
                  .map(id -> id.replace("-ward", "")),
          PartDirectory::parentOf);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Location Organization Observation Flag PlanDefinition Bundle MeasureReport | READ SEARCH HISTORY | all
      Encounter Task Communication CommunicationRequest Device Subscription | READ SEARCH | all
      Encounter Task Communication CommunicationRequest Device Subscription AuditEvent | HISTORY | admin
      AuditEvent | READ SEARCH | admin
      Observation Bundle MeasureReport | CREATE UPDATE | hospital dispatcher health-department admin
      Location | CREATE UPDATE | hospital health-department admin
      Organization | CREATE UPDATE | health-department admin
      PlanDefinition | CREATE UPDATE | admin
      Subscription | CREATE UPDATE DELETE | all
      Encounter | CREATE | hospital ems dispatcher admin
      Encounter | UPDATE | hospital ems dispatcher admin
      Task | CREATE | hospital ems dispatcher coordinator admin
      Task Communication | UPDATE | hospital ems dispatcher coordinator health-department approver admin
      Device | CREATE | coordinator admin
      Device | UPDATE | ems coordinator admin
      Communication | CREATE | nobody
      Flag AuditEvent CommunicationRequest | CREATE UPDATE | nobody
      Location Organization Observation Flag PlanDefinition Bundle MeasureReport Encounter Task Communication CommunicationRequest Device AuditEvent | DELETE | nobody
      Patient Binary | CREATE READ UPDATE DELETE SEARCH HISTORY | nobody
      """)
  void byType(String types, String actions, String allowed) {
    for (String type : words(types)) {
      for (String action : words(actions)) {
        assertAllowed(
            allowed,
            action + " " + type,
            caller -> Policy.allows(caller, Action.valueOf(action), type));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ed-status       | Location/ours   | hospital dispatcher admin
      ed-status       | Location/theirs | admin
      capacity-report | Location/ours   | hospital dispatcher health-department admin
      capacity-report | Location/theirs | health-department admin
      capacity-report | Device/ours     | admin
      capacity-report | Location/ours-ward   | hospital dispatcher health-department admin
      capacity-report | Location/theirs-ward | health-department admin
      """)
  void byFacility(String code, String subject, String allowed) {
    var observation =
        new Observation()
            .setCode(ObservationCode.of(code).orElseThrow().concept())
            .setSubject(new Reference(subject));
    assertAllowed(allowed, "create", caller -> policy.allows(caller, Action.CREATE, observation));
    assertAllowed(allowed, "update", caller -> policy.allows(caller, Action.UPDATE, observation));
    assertAllowed("all", "read", caller -> policy.allows(caller, Action.READ, observation));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      facility:ours        | hospital admin   | hospital admin
      facility:theirs      | admin            | admin
      login:ems-1          | ems admin        | ems admin
      login:ems-2          | admin            | admin
      login:exchange-1     | exchange admin   | admin
      role:dispatcher:home | dispatcher admin | dispatcher admin
      role:dispatcher:away | admin            | admin
      everyone             | all              | admin
      """)
  void byAudience(String label, String readers, String writers) {
    var task = new Task();
    Audience.set(task, List.of(label));
    assertAllowed(readers, "read", caller -> policy.allows(caller, Action.READ, task));
    assertAllowed(writers, "update", caller -> policy.allows(caller, Action.UPDATE, task));
  }

  @ParameterizedTest
  @CsvSource({"home, hospital ems dispatcher admin", "away, admin"})
  void byPlan(String plan, String allowed) {
    var run = new Encounter();
    PlanMark.set(run, plan);
    assertAllowed(allowed, "create", caller -> policy.allows(caller, Action.CREATE, run));
    assertAllowed(
        "admin", "read with no audience", caller -> policy.allows(caller, Action.READ, run));
  }

  @Test
  void anOperationThatSaysNothingIsOpenToNobody() {
    assertThatThrownBy(() -> OperationGuard.require(caller("admin"), "$new", null))
        .hasMessageContaining("open to nobody");
  }

  private static void assertAllowed(String allowed, String what, Predicate<Caller> decision) {
    List<String> expected =
        switch (allowed) {
          case "all" -> ROLES;
          case "nobody" -> List.of();
          default -> words(allowed);
        };
    assertThat(ROLES.stream().filter(role -> decision.test(caller(role))))
        .as(what)
        .containsExactlyElementsOf(expected);
    assertThat(
            decision.test(
                new Caller("none", Set.of(), Set.of("ours"), Set.of("home"), Set.of(Scopes.ALL))))
        .as("with no role")
        .isFalse();
  }

  private static Caller caller(String role) {
    return new Caller(
        role + "-1",
        Set.of(role),
        role.equals("hospital") ? Set.of("ours") : Set.of(),
        Set.of("home"),
        Set.of(Scopes.ALL));
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "Location/ours, hospital health-department admin",
    "Location/theirs, health-department admin",
    ", health-department admin"
  })
  void byWhatALocationIsPartOf(String partOf, String allowed) {
    var location = new Location().setPartOf(new Reference(partOf));
    assertAllowed(allowed, "create", caller -> policy.allows(caller, Action.CREATE, location));
    assertAllowed(allowed, "update", caller -> policy.allows(caller, Action.UPDATE, location));
  }
}
