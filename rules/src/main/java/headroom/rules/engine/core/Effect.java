package headroom.rules.engine.core;

import headroom.rules.view.Activation;
import headroom.rules.view.Declaration;
import headroom.rules.view.Duty;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Mission;
import headroom.rules.view.Notice;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Run;
import headroom.rules.view.Tally;
import headroom.rules.view.Unit;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.placement.BedCase;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened. Each effect carries the whole of one thing as it stood once the command
 * or deadline had run its course, so no effect shows a state that a rule undid at the same instant.
 */
public sealed interface Effect {
  Cause cause();

  /**
   * When and why.
   *
   * @param at the time of the command, or the due time of the deadline
   * @param rule the id of the rule, such as {@code modes.suspension}
   * @param reason the facts, in plain words
   * @param actor who gave the command; absent for a deadline
   */
  record Cause(Instant at, String rule, String reason, @Nullable String actor) {}

  /**
   * Anything in a facility's status changed, or it was reported again.
   *
   * @param rewritten the declarations that a rule made, and not the facility: a diversion cleared,
   *     converted or expired, a planned outage begun, or a level set by a figure
   * @param changed a declared or effective status differs from before, or the needs it affects do
   */
  record StatusChanged(
      Cause cause, FacilityStatus status, List<Declaration> rewritten, boolean changed)
      implements Effect {}

  /** A mode was proposed, started, ended or withdrawn, or its record grew. */
  record ModeChanged(Cause cause, Activation activation) implements Effect {}

  /** A duty was opened, answered, moved or closed, or fell overdue. */
  record DutyChanged(Cause cause, Duty duty) implements Effect {}

  /** A notice was sent, or its receipt was confirmed. */
  record NoticeChanged(Cause cause, Notice notice) implements Effect {}

  /** A run was assigned, reassigned or took a step. */
  record RunChanged(Cause cause, Run run) implements Effect {}

  /** An ED's ratio was changed or raised, or a rise lapsed. */
  record RatioChanged(Cause cause, Tally tally) implements Effect {}

  /** A transport request and its mission changed. */
  record MissionChanged(Cause cause, Mission mission) implements Effect {}

  /** The search for a bed, or one of its offers, changed. */
  record BedCaseChanged(Cause cause, BedCase bedCase) implements Effect {}

  /** A unit was registered, committed, freed or approved. */
  record UnitChanged(Cause cause, Unit unit) implements Effect {}

  /** An incident was opened or ended, or an ED's standing in it changed. */
  record IncidentChanged(Cause cause, Incident incident) implements Effect {}

  /**
   * A casualty was recorded, triaged again, or moved. {@code incident} and {@code name} are their
   * incident's.
   */
  record CasualtyChanged(
      Cause cause, String incident, String name, boolean drill, Casualty casualty)
      implements Effect {}

  /** A quality report was filed or followed up. */
  record QualityReportChanged(Cause cause, QualityReport report) implements Effect {}
}
