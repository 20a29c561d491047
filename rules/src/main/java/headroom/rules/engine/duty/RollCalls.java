package headroom.rules.engine.duty;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.Questions;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.status.FigureLevels;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.engine.status.StatusStack;
import headroom.rules.engine.status.StatusViews;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Schedule;
import headroom.rules.view.Duty;
import headroom.rules.view.RollCall.Line;
import headroom.rules.view.RollCall.Response;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Scheduled roll calls. Each is one duty of its host or else of dispatch, which stays open for
 * phone follow-up until every line of the log is complete or the next roll call begins.
 */
public final class RollCalls {
  private static final String RULE = "duties.roll-call";

  private RollCalls() {}

  public static void schedule(PlanTurn turn) {
    DutyRules.RollCalls rule = turn.plan.duties().rollCalls();
    turn.ledger.nextRollCall = rule == null ? null : rule.at().next(turn.now);
  }

  public static void open(PlanTurn turn) {
    DutyRules.RollCalls rule = turn.plan.duties().rollCalls();
    if (rule == null || !turn.due(turn.ledger.nextRollCall)) {
      return;
    }
    DutyBook.close(
        turn,
        duty -> duty.code == DutyKind.ROLL_CALL,
        Duty.Stage.MISSED,
        "The log was still incomplete at the next roll call.");
    ZonedDateTime local = turn.now.atZone(turn.plan.zone());
    DutyEntry duty =
        DutyBook.open(
            turn,
            DutyKind.ROLL_CALL,
            RULE,
            "Hold the " + turn.time(turn.now) + " roll call.",
            turn.now.plus(rule.answerWithin()));
    duty.facility = rule.hosts().get(local.getMonth());
    duty.role = duty.facility == null ? Roles.DISPATCHER : null;
    duty.figures = turn.ledger.augmentNextRollCall ? rule.figures() : List.of();
    duty.log =
        rule.called().stream()
            .filter(
                called ->
                    called.days().contains(local.getDayOfWeek())
                        && new Schedule(called.at(), turn.plan.zone())
                            .next(turn.now.minusMillis(1))
                            .equals(turn.now))
            .flatMap(called -> called.who().ids().stream())
            .distinct()
            .map(
                facility ->
                    new Line(facility, Response.AWAITED, null, null, List.of(), Map.of(), null))
            .toList();
    turn.ledger.augmentNextRollCall = false;
    schedule(turn);
  }

  public static void augment(PlanTurn turn, Command.AugmentRollCall command) {
    DutyRules.RollCalls rule = turn.plan.duties().rollCalls();
    if (rule == null || rule.figures().isEmpty()) {
      throw Refuse.against(RULE, "Plan " + turn.plan.id() + " has no augmented roll calls.");
    }
    Check.role(command.actor(), rule.augmentedBy(), RULE, "augment a roll call");
    Optional<DutyEntry> current = current(turn).filter(duty -> !duty.overdue);
    if (current.isPresent()) {
      current.get().figures = rule.figures();
      turn.touch(current.get(), "Bed figures were added.");
    } else {
      turn.ledger.augmentNextRollCall = true;
      turn.warnings.add(
          "No roll call is taking answers. The one at "
              + turn.time(requireNonNull(turn.ledger.nextRollCall))
              + " will ask for bed figures.");
    }
  }

  static void answer(PlanTurn turn, DutyEntry duty, Command.Answer command) {
    String facility =
        Check.facility(turn.plan, "facility", Check.required(RULE, "facility", command.facility()))
            .id();
    Check.role(
        command.actor(),
        List.of(Roles.HOSPITAL, Roles.DISPATCHER, Roles.HEALTH_DEPARTMENT),
        RULE,
        "log an answer for " + turn.name(facility),
        facility,
        Objects.requireNonNullElse(duty.facility, facility));
    Line line =
        line(duty, facility)
            .orElseThrow(
                () ->
                    Refuse.against(
                        RULE, turn.name(facility) + " is not called at this roll call."));
    Map<String, String> answers = AnswerCheck.check(duty, command.answers());
    Map<String, Integer> figures = AnswerCheck.figures(duty, answers);
    SiteEntry site = turn.ledger.sites.get(facility);
    if (site != null) {
      OwedUpdates.reported(turn, site);
      FigureLevels.apply(turn, site, figures);
    }
    Response response =
        Boolean.parseBoolean(answers.get(Questions.BY_PHONE)) ? Response.PHONED : response(line);
    write(
        turn,
        duty,
        answered(
            turn,
            facility,
            response,
            Copies.putAll(line.figures(), figures),
            answers.getOrDefault(Questions.NOTE, line.note())));
  }

  /**
   * A status report made while the facility's line is unanswered, or the roll call is live, is its
   * answer.
   */
  public static void declared(PlanTurn turn, SiteEntry site) {
    current(turn)
        .ifPresent(
            duty ->
                line(duty, site.id)
                    .filter(line -> !duty.overdue || line.at() == null)
                    .ifPresent(
                        line ->
                            write(
                                turn,
                                duty,
                                answered(
                                    turn, site.id, response(line), line.figures(), line.note()))));
  }

  static void addFigures(
      PlanTurn turn, DutyEntry duty, String facility, Map<String, Integer> figures) {
    line(duty, facility)
        .ifPresent(
            line ->
                write(
                    turn,
                    duty,
                    new Line(
                        facility,
                        line.response(),
                        line.at(),
                        line.status(),
                        line.also(),
                        Copies.putAll(line.figures(), figures),
                        line.note())));
  }

  /** Logs as silent those that have not answered, and sends the recap. */
  static void timeUp(PlanTurn turn, DutyEntry duty) {
    duty.log =
        duty.log.stream()
            .map(
                line ->
                    line.at() != null
                        ? line
                        : new Line(
                            line.facility(),
                            Response.SILENT,
                            null,
                            null,
                            List.of(),
                            line.figures(),
                            line.note()))
            .toList();
    recap(turn, duty);
  }

  /** The line of a facility that answers now, with all that it shows. */
  private static Line answered(
      PlanTurn turn,
      String facility,
      Response response,
      Map<String, Integer> figures,
      @Nullable String note) {
    SiteEntry site = turn.ledger.sites.get(facility);
    List<String> shown = site == null ? List.of() : StatusStack.codes(turn.plan, site);
    return new Line(
        facility,
        response,
        turn.now,
        shown.isEmpty() ? null : shown.get(0),
        shown.stream().skip(1).toList(),
        figures,
        note);
  }

  private static Response response(Line line) {
    return switch (line.response()) {
      case AWAITED -> Response.ANSWERED;
      case SILENT -> Response.LATE;
      case ANSWERED, LATE, PHONED -> line.response();
    };
  }

  private static void write(PlanTurn turn, DutyEntry duty, Line written) {
    duty.log =
        duty.log.stream()
            .map(line -> line.facility().equals(written.facility()) ? written : line)
            .toList();
    turn.touch(duty, turn.name(written.facility()) + " answered.");
    if (duty.log.stream().allMatch(line -> complete(duty, line))) {
      DutyBook.close(turn, duty, Duty.Stage.COMPLETED, "Every facility has answered.");
      if (!duty.overdue) {
        // The last answer may trip a mode, and the recap must say what then holds.
        turn.onceSettled(() -> recap(turn, duty));
      }
    }
  }

  private static boolean complete(DutyEntry duty, Line line) {
    return line.at() != null
        && (line.status() == null || line.figures().keySet().containsAll(duty.figures));
  }

  private static void recap(PlanTurn turn, DutyEntry duty) {
    String recap =
        StatusViews.all(turn.plan, turn.ledger).values().stream()
            .filter(status -> status.effective() != EffectiveStatus.OPEN)
            .map(status -> status.name() + ": " + status.words(turn.plan) + ".")
            .collect(Collectors.joining(" "));
    List<String> silent =
        duty.log.stream().filter(line -> line.at() == null).map(Line::facility).toList();
    Instant next = turn.ledger.nextRollCall;
    Notices.send(
        turn,
        NoticeRule.Event.ROLL_CALL_ENDED,
        "",
        new Subject(Subject.Kind.DUTY, duty.id),
        Map.of(
            "host", duty.facility == null ? "dispatch" : turn.name(duty.facility),
            "time", turn.time(duty.opened),
            "recap", recap.isEmpty() ? "Every ED is open." : recap,
            "silent", silent.isEmpty() ? "none" : turn.names(silent),
            "next", next == null ? "none" : turn.time(next)));
  }

  private static Optional<DutyEntry> current(PlanTurn turn) {
    return turn.ledger.duties(duty -> duty.code == DutyKind.ROLL_CALL).stream().findFirst();
  }

  private static Optional<Line> line(DutyEntry duty, String facility) {
    return duty.log.stream().filter(line -> line.facility().equals(facility)).findFirst();
  }
}
