package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Mode;
import headroom.rules.plan.TaskCode;
import headroom.rules.plan.Words;
import headroom.rules.view.Duty;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** Asks hospitals whether they would divert without a mode, and ends it if few enough would. */
final class Surveys {
  private Surveys() {}

  static void open(Turn turn) {
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      ModeEntry entry = requireNonNull(turn.ledger.modes.get(mode.code()));
      Mode.Survey survey = mode.ends().survey();
      if (survey != null && turn.due(entry.nextSurvey)) {
        entry.nextSurvey = survey.at().next(turn.now);
        entry.surveyDecision = turn.now.plus(survey.decideAfter());
        Modes.log(
            turn,
            entry,
            mode,
            "Survey opened; it is counted at " + turn.time(entry.surveyDecision) + ".");
        survey.ask().ids().forEach(facility -> statusChanged(turn, turn.ledger.site(facility)));
      }
    }
  }

  /**
   * While a survey is open, asks a hospital that comes to show a surveyed status, and excuses one
   * that stops.
   */
  static void statusChanged(Turn turn, SiteEntry site) {
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      Instant decision = requireNonNull(turn.ledger.modes.get(mode.code())).surveyDecision;
      Mode.Survey survey = mode.ends().survey();
      if (survey == null || decision == null || !survey.ask().contains(site.id)) {
        continue;
      }
      // An answer given under an earlier status says nothing about the new one.
      Tasks.cancel(
          turn,
          asked(mode).and(duty -> site.id.equals(duty.facility)),
          "The hospital's status changed.");
      if (site.shows(survey.showing())) {
        DutyEntry duty =
            Tasks.open(
                turn,
                TaskCode.SURVEY,
                mode.rule(),
                "Would "
                    + turn.name(site.id)
                    + " divert if "
                    + mode.display()
                    + " ended at "
                    + turn.time(decision)
                    + "?",
                decision);
        duty.facility = site.id;
        duty.about = Modes.subject(mode);
      }
    }
  }

  static void decide(Turn turn) {
    for (Mode mode : turn.plan.modes().values()) {
      ModeEntry entry = turn.ledger.modes.get(mode.code());
      Mode.Survey survey = mode.ends().survey();
      if (entry == null || survey == null || !turn.due(entry.surveyDecision)) {
        continue;
      }
      List<String> would =
          turn.ledger.duties(asked(mode).and(duty -> wouldDivert(turn, survey, duty))).stream()
              .map(duty -> requireNonNull(duty.facility))
              .toList();
      Tasks.close(turn, asked(mode), Duty.Stage.MISSED, "The survey closed without an answer.");
      entry.surveyDecision = null;
      String result =
          "The survey found that "
              + Words.count(would.size(), "hospital")
              + " would divert"
              + (would.isEmpty() ? "." : ": " + turn.names(would) + ".");
      if (would.size() <= survey.endIfAtMost()) {
        Triggers.dismiss(turn, mode);
        Modes.end(turn, mode, result);
      } else {
        Modes.log(turn, entry, mode, result + " " + mode.display() + " continues.");
      }
    }
  }

  private static boolean wouldDivert(Turn turn, Mode.Survey survey, DutyEntry duty) {
    String answer = duty.answers.get(Questions.WOULD_DIVERT);
    return answer != null
        ? Boolean.parseBoolean(answer)
        : !turn.ledger.site(requireNonNull(duty.facility)).shows(survey.silenceIsNo());
  }

  private static Predicate<DutyEntry> asked(Mode mode) {
    return duty -> duty.code == TaskCode.SURVEY && Modes.subject(mode).equals(duty.about);
  }
}
