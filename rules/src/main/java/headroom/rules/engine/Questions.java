package headroom.rules.engine;

import headroom.rules.plan.TaskCode;
import headroom.rules.view.Duty;
import headroom.rules.view.Duty.Question;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What each kind of duty asks, and whether an answer fits. */
final class Questions {
  static final String WOULD_DIVERT = "would-divert";
  static final String BY_PHONE = "by-phone";
  static final String NOTE = "note";
  static final String RESOLVED = "resolved";

  private static final Pattern COUNT = Pattern.compile("[0-9]{1,7}");

  private Questions() {}

  static List<Question> of(DutyEntry duty) {
    List<Question> questions = new ArrayList<>();
    for (String figure : duty.figures) {
      // A roll call may be answered before the figures are to hand; it then stays open for them.
      questions.add(
          new Question(
              figure, figure.replace('-', ' '), Duty.Type.COUNT, duty.code != TaskCode.ROLL_CALL));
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
          case APPROVAL, CONFIRM_MODE, STATUS_UPDATE, BED_POLL -> List.<Question>of();
        });
    return List.copyOf(questions);
  }

  /** The answers, tidied and in the order of the questions. */
  static Map<String, String> check(DutyEntry duty, Map<String, String> given) {
    List<Question> questions = of(duty);
    List<String> codes = questions.stream().map(Question::code).toList();
    given.keySet().forEach(code -> Check.oneOf("answers", code, codes));
    Map<String, String> answers = new LinkedHashMap<>();
    for (Question question : questions) {
      String code = question.code();
      String answer =
          question.required()
              ? Check.required(duty.rule, code, given.get(code))
              : Check.text(code, given.get(code));
      if (answer == null) {
        continue;
      }
      if (question.type() == Duty.Type.BOOLEAN) {
        Check.oneOf(code, answer, List.of("true", "false"));
      } else if (question.type() == Duty.Type.COUNT && !COUNT.matcher(answer).matches()) {
        throw Refuse.invalid(
            code,
            "The answer to "
                + code
                + " must be a whole number, 0 or more, not "
                + Check.quote(answer)
                + ".");
      }
      answers.put(code, answer);
    }
    return Collections.unmodifiableMap(answers);
  }

  /** The figures among checked answers. */
  static Map<String, Integer> figures(DutyEntry duty, Map<String, String> answers) {
    Map<String, Integer> figures = new LinkedHashMap<>();
    duty.figures.stream()
        .filter(answers::containsKey)
        .forEach(figure -> figures.put(figure, Integer.valueOf(answers.get(figure))));
    return figures;
  }
}
