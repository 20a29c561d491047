package headroom.subscriptions.handlers;

import headroom.profiles.InvalidResourceException;
import headroom.rules.view.Duty;
import headroom.terminology.Canonical;
import headroom.terminology.Figures;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** The questions of a duty as a Task's inputs, and its answers as the Task's outputs. */
public final class DutyQuestions {
  public static final String SYSTEM = Canonical.codeSystem("question");

  private DutyQuestions() {}

  static void write(Duty duty, Task task) {
    Map<String, Duty.Type> types = new HashMap<>();
    for (Duty.Question question : duty.questions()) {
      types.put(question.code(), question.type());
      var input =
          task.addInput()
              .setType(concept(question.code()).setText(question.text()))
              .setValue(new CodeType(question.type().code()));
      input.addExtension(
          Canonical.structure("answer-required"), new BooleanType(question.required()));
    }
    duty.answers()
        .forEach(
            (code, answer) ->
                task.addOutput()
                    .setType(concept(code))
                    .setValue(typed(types.getOrDefault(code, Duty.Type.TEXT), answer)));
  }

  /** Adds a text under a question's code, unless it is absent. */
  static void addInput(Task task, String code, @Nullable String text) {
    if (text != null) {
      task.addInput().setType(concept(code)).setValue(new StringType(text));
    }
  }

  /** The answers that a client wrote as outputs, by question code. */
  public static Map<String, String> read(Task task) {
    Map<String, String> answers = new LinkedHashMap<>();
    for (Task.TaskOutputComponent output : task.getOutput()) {
      String code =
          output.getType().hasCoding()
              ? output.getType().getCodingFirstRep().getCode()
              : output.getType().getText();
      if (code == null || !output.hasValue() || !output.getValue().hasPrimitiveValue()) {
        throw new InvalidResourceException(
            "Task.output",
            "give each answer the code of its question, and a valueBoolean, valueInteger or valueString");
      }
      answers.put(code, output.getValue().primitiveValue());
    }
    return answers;
  }

  static CodeableConcept concept(String code) {
    return Figures.byCode(code)
        .map(figure -> figure.concept())
        .orElseGet(() -> new CodeableConcept(new Coding(SYSTEM, code, null)));
  }

  private static Type typed(Duty.Type type, String answer) {
    return switch (type) {
      case BOOLEAN -> new BooleanType(Boolean.parseBoolean(answer));
      case COUNT -> new IntegerType(Integer.parseInt(answer));
      case TEXT -> new StringType(answer);
    };
  }
}
