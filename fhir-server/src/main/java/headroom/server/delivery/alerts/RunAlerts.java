package headroom.server.delivery.alerts;

import headroom.profiles.Audience;
import headroom.profiles.run.RunEncounter;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.view.Assignment;
import headroom.rules.view.Run;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.hl7.fhir.r4.model.Encounter;

/**
 * What one change of a run calls for: its crew must know where to go, and its ED what is coming.
 */
record RunAlerts(Plan plan, Run run, Encounter encounter, Effect.Cause cause) {
  private static final String INBOUND = "inbound ";

  /** The ED that has the patient, or is to expect them. */
  static Optional<String> ed(Run run) {
    return Optional.ofNullable(run.reached())
        .or(
            () ->
                Optional.ofNullable(run.assignment())
                    .map(Assignment::destination)
                    .map(Assignment.Option::facility));
  }

  /** The run as people speak of it: "Medic 7, run 1042". */
  static String name(Encounter encounter) {
    Optional<String> number = RunEncounter.number(encounter);
    return RunEncounter.callSign(encounter)
        .map(sign -> sign + number.map(known -> ", run " + known).orElse(""))
        .or(() -> number.map(known -> "Run " + known))
        .orElse("An ambulance");
  }

  List<AlertCall> calls(Set<String> before) {
    Assignment assignment = run.assignment();
    if (assignment == null || encounter.getStatus() != Encounter.EncounterStatus.INPROGRESS) {
      return List.of();
    }
    Assignment.Option ed = assignment.destination();
    AlertCall redirect = redirect(assignment, before.isEmpty());
    return ed != null && PatientProfile.of(plan, run.patient()).timeCritical()
        ? List.of(redirect, inbound(ed))
        : List.of(redirect);
  }

  /** A team may be standing by at an ED that was told of this patient. */
  Optional<AlertCall> standDown(Set<String> before) {
    boolean cancelled = run.step() == Run.Step.CANCELLED;
    return before.stream()
        .filter(known -> known.startsWith(INBOUND))
        .map(known -> known.split(" ", -1)[1])
        .filter(
            told ->
                plan.facilities().containsKey(told)
                    && (cancelled || !ed(run).equals(Optional.of(told))))
        .findFirst()
        .map(
            told ->
                new AlertCall(
                    "stand-down",
                    AlertKind.STAND_DOWN,
                    Addressee.facility(plan, told),
                    name(encounter) + " is no longer coming to " + plan.facility(told).name() + ".",
                    about()));
  }

  private AlertCall redirect(Assignment assignment, boolean first) {
    Assignment.Option ed = assignment.destination();
    Addressee crew = Addressee.crew(encounter, run);
    String where =
        ed == null
            ? "no destination for now"
            : (assignment.held() ? "start toward " : "go to ") + ed.name();
    String why =
        ed == null ? cause.reason() : cause.reason().replace(" Go to " + ed.name() + ".", "");
    boolean byCrew = cause.actor() != null && crew.labels().contains(Audience.login(cause.actor()));
    // The first assignment is the answer to a request. Later, only accepting one acknowledges it.
    boolean answer =
        first
            && assignment.basis() != Assignment.Basis.OVERRIDE
            && !cause.rule().equals("runs.reoffer");
    return new AlertCall(
            "bound " + ed(run).orElse("") + " " + assignment.held(),
            AlertKind.REDIRECT,
            crew,
            name(encounter) + ": " + where + ". " + why,
            about())
        .seenBy(
            cause.actor() == null || assignment.basis() != Assignment.Basis.OVERRIDE
                ? List.of()
                : List.of(Audience.login(cause.actor())))
        .knownTo(answer ? run.requestedBy() : byCrew ? cause.actor() : null);
  }

  /** A change in the patient is a new cause, since the ED has yet to hear of it. */
  private AlertCall inbound(Assignment.Option ed) {
    var patient = run.patient();
    List<String> facts = new ArrayList<>(plan.needWords(patient.needs()));
    facts.add(0, patient.critical() ? "critical" : "time-critical");
    if (patient.age() != null) {
      facts.add("age " + patient.age());
    }
    String text =
        "%s: %s. About %d min from %s."
            .formatted(name(encounter), String.join(", ", facts), ed.minutes(), ed.name());
    return new AlertCall(
            INBOUND
                + ed.facility()
                + " "
                + UUID.nameUUIDFromBytes(
                    Arrays.asList(
                            facts, patient.heightCm(), patient.weightKg(), patient.traumaScore())
                        .toString()
                        .getBytes(StandardCharsets.UTF_8)),
            AlertKind.INBOUND,
            Addressee.facility(plan, ed.facility()),
            text,
            about())
        .seenBy(Addressee.crew(encounter, run).labels())
        .knownTo(
            run.acknowledged() == null
                ? null
                : Objects.requireNonNullElse(cause.actor(), ed.facility()));
  }

  private String about() {
    return "Encounter/" + run.id();
  }
}
