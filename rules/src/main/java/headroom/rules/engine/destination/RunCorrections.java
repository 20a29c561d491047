package headroom.rules.engine.destination;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.RunEntry;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Run;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Mends the record of runs: arrivals and runs entered in error, and patients recorded twice. */
public final class RunCorrections {
  private static final String RULE = "runs.corrections";

  private RunCorrections() {}

  public static void undoArrival(PlanTurn turn, RunCommand.UndoArrival command) {
    RunEntry run = Runs.find(turn, command, "undo-arrival");
    Check.role(
        command.actor(),
        Runs.CREW_OR_ED,
        RULE,
        "take back an arrival",
        requireNonNull(run.reached));
    String reason = "The arrival at " + turn.name(run.reached) + " was recorded in error.";
    Map<Run.Step, Instant> times = new LinkedHashMap<>(run.times);
    times.remove(Run.Step.ARRIVED);
    run.times = Collections.unmodifiableMap(times);
    run.step = times.containsKey(Run.Step.EN_ROUTE) ? Run.Step.EN_ROUTE : Run.Step.OFFERED;
    run.reached = null;
    String bound = run.destination();
    // The arrival ended any hold, so a run that was under one is judged again.
    if (bound == null || turn.ledger.site(bound).closed(turn.plan) || run.heldOnArrival) {
      Offers.choose(turn, run);
    } else {
      Rotations.credit(turn, run, bound);
    }
    turn.touch(run, new RuleReason(RULE, reason));
  }

  public static void markInError(PlanTurn turn, RunCommand.MarkInError command) {
    RunEntry run = recall(turn, "run", command.run(), command.finished());
    checkParty(command.actor(), run, "mark a run in error");
    String reason = Check.text("reason", command.reason());
    strike(
        turn,
        run,
        null,
        reason == null ? "Entered in error." : "Entered in error: " + Words.sentence(reason));
  }

  /**
   * The run takes the earlier of the two arrivals and any transfer of care, unless it is finished.
   */
  public static void merge(PlanTurn turn, RunCommand.Merge command) {
    RunEntry duplicate = recall(turn, "duplicate", command.duplicate(), command.finished());
    String ed = duplicate.reached;
    Instant arrived = duplicate.times.get(Run.Step.ARRIVED);
    if (ed == null || arrived == null || duplicate.id.equals(command.run())) {
      throw Refuse.invalid(
          RULE, "duplicate", "The duplicate must be another run, and one that has arrived.");
    }
    checkParty(command.actor(), duplicate, "merge two runs");
    RunEntry run = turn.ledger.runs.get(command.run());
    Run.Step ended = turn.ledger.finishedRuns.get(command.run());
    if (ended == Run.Step.CANCELLED) {
      throw Refuse.against(RULE, "This run is cancelled, so it can stand for no other.");
    }
    if (run != null && run.reached != null && !run.reached.equals(ed)) {
      throw Refuse.against(
          RULE, "The two arrived at different EDs. Mark the wrong one in error instead.");
    }
    strike(turn, duplicate, command.run(), "Another run records the same patient.");
    if (run == null) {
      return;
    }
    Check.ed(turn.plan, "duplicate", ed);
    Instant own = run.times.get(Run.Step.ARRIVED);
    Runs.reach(turn, run, ed, own != null && own.isBefore(arrived) ? own : arrived);
    Instant transferred = command.finished() == null ? null : command.finished().transferred();
    if (transferred != null) {
      Runs.finish(turn, run, Run.Step.TRANSFERRED, transferred, "Care was transferred.");
    }
  }

  /**
   * The ED's own record counts the patient meanwhile. The run keeps its destination until its crew
   * says otherwise, since an ED that mistypes a number must not turn another patient's ambulance.
   */
  public static void noteArrival(PlanTurn turn, RunCommand.NoteArrival command) {
    Facility ed = Check.ed(turn.plan, "facility", command.facility());
    Check.role(command.actor(), Runs.CREW_OR_ED, RULE, "record an arrival", ed.id());
    RunEntry run = Runs.find(turn, command, "arrive");
    if (ed.id().equals(run.seenAt)) {
      return;
    }
    run.seenAt = ed.id();
    Rotations.credit(turn, run, null);
    RuleReason why = new RuleReason(RULE, RunEntry.seenAtWarning(ed.name()));
    turn.touch(run, why);
    Notices.alert(turn, why, run.subject(), Roles.EMS, Roles.DISPATCHER);
  }

  private static void checkParty(Actor actor, RunEntry run, String action) {
    if (run.reached == null) {
      Check.role(actor, Runs.CREW, RULE, action);
    } else {
      Check.role(actor, Runs.CREW_OR_ED, RULE, action, run.reached);
    }
  }

  private static void strike(
      PlanTurn turn, RunEntry run, @Nullable String mergedInto, String reason) {
    run.struck = new Run.Struck(mergedInto);
    turn.ledger.lapsedSlots.remove(run.id);
    Runs.cancel(turn, run, reason);
  }

  /** An open run, or a finished one as the caller's records have it. */
  private static RunEntry recall(
      PlanTurn turn, String field, String id, RunCommand.@Nullable Finished finished) {
    RunEntry open = turn.ledger.runs.get(id);
    if (open != null) {
      return open;
    }
    if (finished == null) {
      throw Refuse.unknown(field, "No run " + Check.quote(id) + " is on record.");
    }
    RunEntry run = new RunEntry();
    run.id = id;
    if (finished.arrived() != null) {
      run.reached = finished.facility();
      run.step(Run.Step.ARRIVED, finished.arrived());
    }
    if (finished.rotation() != null && finished.facility() != null) {
      run.slot = new RunEntry.Slot(finished.rotation(), finished.facility());
    }
    return run;
  }
}
