package headroom.rules.engine.mode;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.ModeEntry;
import headroom.rules.engine.core.state.Questions;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Mode;
import headroom.rules.values.Words;
import headroom.rules.view.Duty;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** Asks hospitals whether they would divert without a mode, and ends it if few enough would. */
public final class Surveys {
  private Surveys() {}

  public static void open(PlanTurn turn) {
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
  public static void statusChanged(PlanTurn turn, SiteEntry site) {
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      Instant decision = requireNonNull(turn.ledger.modes.get(mode.code())).surveyDecision;
      Mode.Survey survey = mode.ends().survey();
      if (survey == null || decision == null || !survey.ask().contains(site.id)) {
        continue;
      }
      // An answer given under an earlier status says nothing about the new one.
      DutyBook.cancel(
          turn,
          asked(mode).and(duty -> site.id.equals(duty.facility)),
          "The hospital's status changed.");
      if (site.shows(survey.showing())) {
        DutyEntry duty =
            DutyBook.open(
                turn,
                DutyKind.SURVEY,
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

  public static void decide(PlanTurn turn) {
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
      DutyBook.close(turn, asked(mode), Duty.Stage.MISSED, "The survey closed without an answer.");
      entry.surveyDecision = null;
      String result =
          "The survey found that "
              + Words.count(would.size(), "hospital")
              + " would divert"
              + (would.isEmpty() ? "." : ": " + turn.names(would) + ".");
      if (would.size() <= survey.endIfAtMost()) {
        ModeTriggers.dismiss(turn, mode);
        Modes.end(turn, mode, result);
      } else {
        Modes.log(turn, entry, mode, result + " " + mode.display() + " continues.");
      }
    }
  }

  private static boolean wouldDivert(PlanTurn turn, Mode.Survey survey, DutyEntry duty) {
    String answer = duty.answers.get(Questions.WOULD_DIVERT);
    return answer != null
        ? Boolean.parseBoolean(answer)
        : !turn.ledger.site(requireNonNull(duty.facility)).shows(survey.silenceIsNo());
  }

  private static Predicate<DutyEntry> asked(Mode mode) {
    return duty -> duty.code == DutyKind.SURVEY && Modes.subject(mode).equals(duty.about);
  }
}
