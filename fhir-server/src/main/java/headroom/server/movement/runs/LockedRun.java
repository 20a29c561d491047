package headroom.server.movement.runs;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunEncounter;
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
import headroom.server.diversion.reports.RunSlots;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.runs.RunRequests;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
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
  private final RunSlots slots;
  private final Consumer<LockedRun> reconcile;
  private final List<String> warnings = new ArrayList<>();

  /**
   * @param reconcile looks for another record of the patient, once the run is opened or has arrived
   * @param fields gives the client's name for a field that the engine refuses
   */
  LockedRun(
      LockedPlan turn,
      Encounter encounter,
      Caller caller,
      FacilityIds facilities,
      RunSlots slots,
      Consumer<LockedRun> reconcile,
      UnaryOperator<String> fields) {
    this.slots = slots;
    this.reconcile = reconcile;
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
    if (step instanceof RunCommand.Arrive || step instanceof RunCommand.RequestDestination) {
      reconcile.accept(this);
    }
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

  /** Asks for a new answer, once the Encounter has been given the patient's new facts. */
  void updatePatient() {
    if (encounter.getStatus() != EncounterStatus.INPROGRESS) {
      throw illegal(null, "The run is no longer on its way, so its patient cannot be updated.");
    }
    PatientFacts facts = facts();
    RunScene scene = RunScene.required(encounter, facilities);
    warnings.addAll(facts.warnings());
    take(
        (by, run) ->
            new RunCommand.UpdatePatient(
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
        boolean wasOnItsWay = isOnItsWay();
        if (wasOnItsWay && stay != null && stay.arrived() != null) {
          arrive(stay.facility(), stay.arrived());
        }
        // Merging the ED's own record of the arrival may have finished the run already.
        if (!(wasOnItsWay && encounter.getStatus() == EncounterStatus.FINISHED)) {
          transferCare(stay == null ? null : stay.transferred());
        }
      }
      case CANCELLED -> take((by, run) -> new RunCommand.Cancel(by, run, null));
      case ENTEREDINERROR -> markInError(null);
      default ->
          throw illegal(
              "Encounter.status",
              "No step leads to "
                  + status.toCode()
                  + "; the statuses to set are arrived, finished, cancelled and entered-in-error.");
    }
  }

  /** Strikes the run from every tally, however long ago it ended. */
  void markInError(@Nullable String reason) {
    if (encounter.getStatus() != EncounterStatus.ENTEREDINERROR) {
      carryOut(
          turn.decide(
              new RunCommand.MarkInError(actor, encounter.getIdPart(), reason, finished(encounter)),
              fields));
    }
  }

  /** Folds in another record of this patient's arrival. */
  void merge(Encounter duplicate) {
    if (RunEncounter.mergedInto(duplicate).filter(encounter.getIdPart()::equals).isPresent()) {
      return;
    }
    if (!stands(encounter) || hasLapsed()) {
      throw illegal(
          null,
          "The run "
              + (hasLapsed() ? "has lapsed" : "is " + encounter.getStatus().toCode())
              + ", so it can stand for no other.");
    }
    if (!stands(duplicate) || !PlanMark.of(duplicate).equals(PlanMark.of(encounter))) {
      throw new InvalidResourceException(
          "duplicate", "name a run of the same plan that is neither cancelled nor in error");
    }
    if (hasEnded()
        && !Stay.stored(duplicate)
            .map(Stay::facility)
            .equals(Stay.stored(encounter).map(Stay::facility))) {
      throw new InvalidResourceException(
          "duplicate", "the two arrived at different EDs; mark the wrong one in error instead");
    }
    carryOut(
        turn.decide(
            new RunCommand.Merge(
                actor, encounter.getIdPart(), duplicate.getIdPart(), finished(duplicate)),
            fields));
  }

  /** Tells the engine that a run still on its way has been recorded apart as arrived at an ED. */
  void noteArrival(Encounter onItsWay, String ed) {
    carryOut(turn.decide(new RunCommand.NoteArrival(actor, onItsWay.getIdPart(), ed), fields));
  }

  /** Whether a run counts: it is neither cancelled nor in error. */
  static boolean stands(Encounter run) {
    return run.getStatus() != EncounterStatus.CANCELLED
        && run.getStatus() != EncounterStatus.ENTEREDINERROR;
  }

  private RunCommand.Finished finished(Encounter run) {
    Stay stay = Stay.stored(run).orElse(null);
    return stay == null
        ? new RunCommand.Finished(null, null, null, null)
        : new RunCommand.Finished(
            stay.facility(),
            stay.arrived(),
            stay.transferred(),
            slots.rotation(turn.plan().id(), run.getIdPart()).orElse(null));
  }

  Instant now() {
    return turn.now();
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
