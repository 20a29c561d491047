package headroom.rules.engine.duty;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.Questions;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.view.Duty;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Quality reports, their review, and the blinded text that may go to committee. */
public final class QualityReports {
  private static final String RULE = "duties.quality-review";

  /** Two pages of text. */
  private static final int DETAILS_LIMIT = 6000;

  /** Open reports are kept in the state, which every command reads and writes. */
  private static final int OPEN_LIMIT = 100;

  private QualityReports() {}

  public static void file(PlanTurn turn, Command.FileQualityReport command) {
    DutyRules.QualityReview review = turn.plan.duties().qualityReview();
    if (review == null) {
      throw Refuse.against(RULE, "Plan " + turn.plan.id() + " takes no quality reports.");
    }
    if (turn.ledger.reports.size() >= OPEN_LIMIT) {
      throw Refuse.against(
          RULE,
          OPEN_LIMIT
              + " reports await review by "
              + review.by()
              + ". File this one once some are closed.");
    }
    QualityReport.Form form = check(turn, command.form());
    QualityReport report =
        new QualityReport(
            turn.ledger.nextId("report"),
            turn.now,
            command.actor().id(),
            form,
            QualityReport.Stage.OPEN,
            Map.of(),
            blind(turn.plan, form));
    turn.ledger.reports.put(report.id(), report);
    publish(turn, report, "Filed.");
    DutyEntry duty =
        DutyBook.open(
            turn,
            DutyKind.QUALITY_REVIEW,
            RULE,
            "Follow up quality " + report.id() + ".",
            turn.now.plus(review.within()));
    duty.role = review.by();
    duty.about = new Subject(Subject.Kind.QUALITY_REPORT, report.id());
  }

  /** The answers name people, so they go on the report and not on the duty. */
  static void followUp(PlanTurn turn, DutyEntry duty, Command.Answer command) {
    Check.role(
        command.actor(), List.of(requireNonNull(duty.role)), RULE, "follow up a quality report");
    Map<String, String> answers = AnswerCheck.check(duty, command.answers());
    QualityReport open =
        requireNonNull(turn.ledger.reports.remove(requireNonNull(duty.about).id()));
    QualityReport.Stage stage =
        Boolean.parseBoolean(answers.get(Questions.RESOLVED))
            ? QualityReport.Stage.RESOLVED
            : QualityReport.Stage.UNRESOLVED;
    publish(
        turn,
        new QualityReport(
            open.id(), open.filed(), open.filedBy(), open.form(), stage, answers, open.blinded()),
        "Followed up.");
    DutyBook.close(turn, duty, Duty.Stage.COMPLETED, "Followed up.");
  }

  private static QualityReport.Form check(PlanTurn turn, QualityReport.Form form) {
    String details = Check.text("details", form.details(), DETAILS_LIMIT);
    if (details == null) {
      throw Refuse.invalid(RULE, "details", "Say what happened, without any patient's details.");
    }
    if (form.occurred().isAfter(turn.now) || form.occurred().isBefore(Instant.EPOCH)) {
      throw Refuse.invalid(
          "occurred", "Give the time of the incident, which cannot be in the future.");
    }
    return new QualityReport.Form(
        Check.required(RULE, "submitter", form.submitter()),
        Check.text("title", form.title()),
        Check.text("contact", form.contact()),
        Check.text("agency", form.agency()),
        form.occurred().truncatedTo(ChronoUnit.MILLIS),
        Check.text("involved", form.involved()),
        details);
  }

  private static String blind(Plan plan, QualityReport.Form form) {
    List<String> names = new ArrayList<>(List.of(form.submitter().split("[\\s,]+", -1)));
    Stream.of(form.submitter(), form.contact(), form.agency(), form.involved())
        .filter(Objects::nonNull)
        .forEach(names::add);
    for (Facility facility : plan.facilities().values()) {
      names.addAll(List.of(facility.name(), facility.id(), facility.id().replace('-', ' ')));
    }
    String any =
        names.stream()
            .filter(name -> name.length() > 1)
            .sorted(Comparator.comparingInt(name -> -name.length()))
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    return Pattern.compile(
            "(?<!\\w)(?:" + any + ")(?!\\w)",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CHARACTER_CLASS)
        .matcher(form.details())
        .replaceAll("[withheld]");
  }

  private static void publish(PlanTurn turn, QualityReport report, String reason) {
    turn.emit(
        report.id(),
        () -> new Effect.QualityReportChanged(turn.cause(new RuleReason(RULE, reason)), report));
  }
}
