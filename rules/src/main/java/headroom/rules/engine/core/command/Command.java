package headroom.rules.engine.core.command;

import headroom.rules.view.QualityReport;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that an actor asks the engine to do. Runs, missions, units and planned outages take the
 * id that the caller gives: up to 64 letters, digits, dots, hyphens and underscores.
 */
public sealed interface Command
    permits Command.Approvable,
        Command.ReportFigures,
        Command.CancelOutage,
        Command.EndMode,
        Command.Approve,
        Command.Reject,
        Command.Withdraw,
        Command.Answer,
        Command.AugmentRollCall,
        Command.StartBedPoll,
        Command.Broadcast,
        Command.ConfirmNotice,
        Command.FileQualityReport,
        IncidentCommand,
        RunCommand,
        PlacementCommand,
        TransportCommand {
  Actor actor();

  /** A command for which a plan may require approvals. The actor's own roles count as given. */
  sealed interface Approvable extends Command {
    /** If approvals are missing, whether to ask for them and wait rather than be refused. */
    boolean requestApproval();
  }

  /**
   * Declares a status, or repeats it. It also serves as a status update and a roll-call answer.
   *
   * @param status the plan's code, or a common code that maps to just one
   * @param service absent for the whole ED
   * @param start if in the future, this is a planned outage; otherwise it takes effect now
   * @param end when it ends by itself
   * @param ends with the normal status, the one status to end; if absent, all that the actor may
   *     end
   * @param id names it, so that it can be cancelled or, while only planned, replaced
   */
  record Declare(
      Actor actor,
      String facility,
      String status,
      @Nullable String service,
      @Nullable String reason,
      @Nullable String authorizedBy,
      List<String> affects,
      @Nullable Instant start,
      @Nullable Instant end,
      @Nullable String id,
      boolean requestApproval,
      @Nullable String ends)
      implements Approvable {
    public Declare(
        Actor actor,
        String facility,
        String status,
        @Nullable String service,
        @Nullable String reason,
        @Nullable String authorizedBy,
        List<String> affects,
        @Nullable Instant start,
        @Nullable Instant end,
        @Nullable String id,
        boolean requestApproval) {
      this(
          actor,
          facility,
          status,
          service,
          reason,
          authorizedBy,
          affects,
          start,
          end,
          id,
          requestApproval,
          null);
    }

    /** A plain declaration for the whole ED, from now. */
    public Declare(
        Actor actor,
        String facility,
        String status,
        @Nullable String reason,
        @Nullable String authorizedBy,
        List<String> affects) {
      this(actor, facility, status, null, reason, authorizedBy, affects, null, null, null, false);
    }
  }

  /**
   * Takes back a declaration, planned or made. What it replaced returns, if that would still stand.
   */
  record CancelOutage(Actor actor, String facility, String id) implements Command {}

  /**
   * Gives a facility's current figures, for the rules that read them. It also answers an open bed
   * poll or augmented roll call if it holds every figure asked for.
   *
   * @param counted when they were counted, if earlier than now
   */
  record ReportFigures(
      Actor actor, String facility, Map<String, Integer> figures, @Nullable Instant counted)
      implements Command {
    public ReportFigures(Actor actor, String facility, Map<String, Integer> figures) {
      this(actor, facility, figures, null);
    }
  }

  /** Confirms a proposed mode, or starts one by hand. */
  record StartMode(Actor actor, String mode, @Nullable String reason, boolean requestApproval)
      implements Approvable {}

  /** Ends a mode, or turns down its proposal. */
  record EndMode(Actor actor, String mode, @Nullable String reason) implements Command {}

  /** During a rotation, raises a ratio until a time or the end; otherwise changes it for good. */
  record SetRatio(
      Actor actor, String facility, int ratio, @Nullable Instant until, boolean requestApproval)
      implements Approvable {}

  /**
   * Grants every open approval of the subject that the actor's roles can grant. The subject is an
   * approval or confirm-mode duty, or what such a duty is about.
   */
  record Approve(Actor actor, Subject subject, @Nullable String note) implements Command {}

  /** Turns down what {@link Approve} would grant. */
  record Reject(Actor actor, Subject subject, @Nullable String note) implements Command {}

  /** Takes back a command that waits for approvals. */
  record Withdraw(Actor actor, String pending) implements Command {}

  /**
   * Answers a survey, roll call, situation report, bed poll or quality review. Answering a status
   * update or a roll call confirms the standing status; to change it, declare.
   *
   * @param duty a duty's id, or a task code for that facility's current duty of the kind
   * @param facility who answers; may be left out when the id of the facility's own duty is given
   * @param answers by the code of the duty's question
   */
  record Answer(Actor actor, String duty, @Nullable String facility, Map<String, String> answers)
      implements Command {}

  /** Adds the plan's bed figures to the roll call that is taking answers, or else to the next. */
  record AugmentRollCall(Actor actor) implements Command {}

  /**
   * Sends dispatch's own words to every ED and crew.
   *
   * @param confirm whether each ED must confirm receipt
   */
  record Broadcast(Actor actor, @Nullable String text, boolean confirm) implements Command {}

  /** Asks the plan's facilities for their bed figures. */
  record StartBedPoll(Actor actor) implements Command {}

  /** Confirms receipt of a notice. The recipient may be left out if the actor speaks for one. */
  record ConfirmNotice(Actor actor, String notice, @Nullable String recipient) implements Command {}

  /** Files a quality report, and opens its review. */
  record FileQualityReport(Actor actor, QualityReport.Form form) implements Command {}
}
