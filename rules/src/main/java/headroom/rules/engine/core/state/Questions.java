package headroom.rules.engine.core.state;

import headroom.rules.plan.DutyKind;
import headroom.rules.view.Duty;
import headroom.rules.view.Duty.Question;
import headroom.rules.view.incident.Triage;
import java.util.ArrayList;
import java.util.List;

/** What each kind of duty asks. */
public final class Questions {
  public static final String WOULD_DIVERT = "would-divert";
  public static final String BY_PHONE = "by-phone";
  public static final String NOTE = "note";
  public static final String RESOLVED = "resolved";

  private Questions() {}

  public static List<Question> of(DutyEntry duty) {
    List<Question> questions = new ArrayList<>();
    for (String figure : duty.figures) {
      // A roll call may be answered before the figures are to hand; it then stays open for them.
      questions.add(
          new Question(
              figure, figure.replace('-', ' '), Duty.Type.COUNT, duty.code != DutyKind.ROLL_CALL));
    }
    questions.addAll(
        switch (duty.code) {
          case SURVEY ->
              List.of(new Question(WOULD_DIVERT, "Would you divert?", Duty.Type.BOOLEAN, true));
          case ROLL_CALL ->
              List.of(
                  new Question(BY_PHONE, "Reached by phone follow-up?", Duty.Type.BOOLEAN, false),
                  new Question(NOTE, "Comments", Duty.Type.TEXT, false));
          case SITUATION_REPORT ->
              List.of(
                  new Question("reason", "Why did the status change?", Duty.Type.TEXT, true),
                  new Question("authorized-by", "Who authorized it?", Duty.Type.TEXT, false),
                  new Question("completed-by", "Your name and title", Duty.Type.TEXT, false),
                  new Question("contact", "Your phone or e-mail", Duty.Type.TEXT, false));
          case QUALITY_REVIEW ->
              List.of(
                  new Question("contacted", "Who was contacted?", Duty.Type.TEXT, true),
                  new Question("action", "What was done?", Duty.Type.TEXT, false),
                  new Question(RESOLVED, "Is it resolved?", Duty.Type.BOOLEAN, true));
          case CASUALTY_POLL ->
              Triage.POLLED.stream()
                  .map(
                      triage ->
                          new Question(
                              triage.code(),
                              "More " + triage.code() + " (" + triage.colour() + ") casualties",
                              Duty.Type.COUNT,
                              true))
                  .toList();
          case APPROVAL, CONFIRM_MODE, STATUS_UPDATE, BED_POLL -> List.<Question>of();
        });
    return List.copyOf(questions);
  }
}
