package headroom.server.movement.runs;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.FacilityIds;
import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunScene;
import headroom.profiles.run.Stay;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.view.Run;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.TaskSteps;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.runs.RunRequests;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.jspecify.annotations.Nullable;

/** One run while its plan's turn is held, with the steps that a caller may take on it. */
final class LockedRun {
  private static final Set<EncounterStatus> ENDED =
      Set.of(EncounterStatus.FINISHED, EncounterStatus.CANCELLED, EncounterStatus.ENTEREDINERROR);

  /** How far ahead a tablet's clock may run and still mean "now". */
  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private final LockedPlan turn;
  private final Encounter encounter;
  private final Actor actor;
  private final FacilityIds facilities;
  private final UnaryOperator<String> fields;
  private final List<String> warnings = new ArrayList<>();

  /** {@code fields} gives the client's name for a field that the engine refuses. */
  LockedRun(
      LockedPlan turn,
      Encounter encounter,
      Caller caller,
      FacilityIds facilities,
      UnaryOperator<String> fields) {
    this.turn = turn;
    this.encounter = encounter;
    this.actor = Actors.of(caller, turn.plan().id());
    this.facilities = facilities;
    this.fields = fields;
  }

  /** The Encounter as it stands after the steps taken so far. */
  Encounter encounter() {
    return encounter;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Takes the step that {@code command} makes of the actor and the run's id. */
  void take(BiFunction<Actor, String, RunCommand> command) {
    RunCommand step = command.apply(actor, encounter.getIdPart());
    // The engine forgets a run some time after its end, and would take an arrival for a new one.
    if (hasEnded() || (hasLapsed() && !(step instanceof RunCommand.Arrive))) {
      throw illegal(
          null,
          "The run "
              + (hasLapsed() ? "has lapsed." : "is " + encounter.getStatus().toCode() + "."));
    }
    carryOut(turn.decide(step, fields));
  }

  void requestDestination() {
    PatientFacts facts = facts();
    RunScene scene = RunScene.required(encounter, facilities);
    warnings.addAll(facts.warnings());
    take(
        (by, run) ->
            new RunCommand.RequestDestination(
                by,
                run,
                RunRequests.patient(facts),
                RunRequests.position(scene),
                scene.roadMinutes()));
  }

  /** Records an arrival, by default at the ED that expects the run and at this instant. */
  void arrive(@Nullable String facility, @Nullable Instant at) {
    String ed =
        facility != null ? facility : Stay.stored(encounter).map(Stay::facility).orElse(null);
    take((by, run) -> new RunCommand.Arrive(by, run, ed, RunRequests.patient(facts()), past(at)));
  }

  /** Records that the ED took over, by default at this instant. */
  void transferCare(@Nullable Instant at) {
    take((by, run) -> new RunCommand.TransferCare(by, run, past(at)));
  }

  private @Nullable Instant past(@Nullable Instant at) {
    return at != null && at.isAfter(turn.now()) && !at.isAfter(turn.now().plus(CLOCK_SKEW))
        ? null
        : at;
  }

  /** Takes the steps that lead to a status; {@code stay} is what the client says of the ED. */
  void moveTo(EncounterStatus status, @Nullable Stay stay) {
    switch (status) {
      case ARRIVED ->
          arrive(stay == null ? null : stay.facility(), stay == null ? null : stay.arrived());
      case FINISHED -> {
        // Without the time of arrival, the offload would go on record as having taken no time.
        if (isOnItsWay() && stay != null && stay.arrived() != null) {
          arrive(stay.facility(), stay.arrived());
        }
        transferCare(stay == null ? null : stay.transferred());
      }
      case CANCELLED -> take((by, run) -> new RunCommand.Cancel(by, run, null));
      case ENTEREDINERROR -> retract();
      default ->
          throw illegal(
              "Encounter.status",
              "No step leads to "
                  + status.toCode()
                  + "; the statuses to set are arrived, finished, cancelled and entered-in-error.");
    }
  }

  private void retract() {
    if (hasEnded() || hasLapsed()) {
      throw illegal("Encounter.status", "The run is over, and its record stands.");
    }
    StateChange cancelled =
        turn.decide(
            new RunCommand.Cancel(actor, encounter.getIdPart(), "Entered in error"), fields);
    encounter.setStatus(EncounterStatus.ENTEREDINERROR);
    carryOut(cancelled);
  }

  private void carryOut(StateChange change) {
    warnings.addAll(change.warnings());
    turn.carryOut(change, encounter);
  }

  /** Whether the run has neither arrived nor ended. */
  boolean isOnItsWay() {
    return encounter.getStatus() == EncounterStatus.INPROGRESS || hasLapsed();
  }

  BaseServerResponseException illegal(@Nullable String field, String problem) {
    return TaskSteps.illegal(
        field,
        problem,
        hasLapsed()
            ? List.of("arrive")
            : Views.run(turn.plan(), turn.state(), encounter.getIdPart())
                .filter(run -> !hasEnded())
                .map(Run::legalSteps)
                .orElse(List.of()));
  }

  /** What an Encounter says of its patient, as of today in the plan's zone. */
  PatientFacts factsOf(Encounter run) {
    return PatientFacts.of(run, facilities, LocalDate.ofInstant(turn.now(), turn.plan().zone()));
  }

  /** The run's own patient, less any facility that the plan does not have. */
  private PatientFacts facts() {
    return factsOf(encounter).within(turn.plan().facilities().keySet());
  }

  private boolean hasEnded() {
    return ENDED.contains(encounter.getStatus());
  }

  private boolean hasLapsed() {
    return encounter.getStatus() == EncounterStatus.UNKNOWN;
  }
}
