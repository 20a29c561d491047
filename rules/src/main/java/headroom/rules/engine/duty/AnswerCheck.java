package headroom.rules.engine.duty;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.Questions;
import headroom.rules.view.Duty;
import headroom.rules.view.Duty.Question;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Checks answers against a duty's questions. */
final class AnswerCheck {
  private AnswerCheck() {}

  private static final Pattern COUNT = Pattern.compile("[0-9]{1,7}");

  /** The answers, tidied and in the order of the questions. */
  static Map<String, String> check(DutyEntry duty, Map<String, String> given) {
    List<Question> questions = Questions.of(duty);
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
