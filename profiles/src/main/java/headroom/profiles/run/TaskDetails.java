package headroom.profiles.run;

import headroom.profiles.Parts;
import headroom.terminology.Canonical;
import headroom.terminology.Systems;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Distance;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Writes the inputs, outputs and progress of the Tasks that move patients. */
public final class TaskDetails {
  /** The code system of their inputs and outputs. */
  public static final String SYSTEM = Canonical.codeSystem("movement");

  private static final String PROGRESS = Canonical.structure("progress");
  private static final String NEXT_STEP = "next-step";

  private TaskDetails() {}

  /** Adds an input, unless the value is absent. */
  public static void input(Task task, String code, @Nullable Type value) {
    if (value != null && !value.isEmpty()) {
      task.addInput().setType(concept(SYSTEM, code)).setValue(value);
    }
  }

  /** Adds an output, unless the value is absent. */
  public static void output(Task task, String code, @Nullable Type value) {
    if (value != null && !value.isEmpty()) {
      task.addOutput().setType(concept(SYSTEM, code)).setValue(value);
    }
  }

  /** Sets the extension that says when each step was reached, in order, and which may come next. */
  public static Parts progress(Task task, Map<String, Instant> reached, List<String> nextSteps) {
    task.getExtension().removeIf(extension -> PROGRESS.equals(extension.getUrl()));
    Parts progress = Parts.of(task.addExtension().setUrl(PROGRESS));
    reached.forEach((step, at) -> progress.group("reached-step").code("step", step).time("at", at));
    return progress.codes(NEXT_STEP, nextSteps);
  }

  /** The steps that were legal when the Task was written. */
  public static List<String> nextSteps(Task task) {
    return task.getExtensionsByUrl(PROGRESS).stream()
        .flatMap(progress -> progress.getExtensionsByUrl(NEXT_STEP).stream())
        .map(step -> step.getValue().primitiveValue())
        .toList();
  }

  public static CodeableConcept concept(String system, String code) {
    return new CodeableConcept(new Coding(system, code, null));
  }

  /** To the nearest 100 m. */
  public static Quantity kilometres(double kilometres) {
    return ucum(new Distance(), kilometres, "km");
  }

  /** To the nearest tenth of a minute. */
  public static Quantity minutes(Duration time) {
    return ucum(new org.hl7.fhir.r4.model.Duration(), time.toSeconds() / 60.0, "min");
  }

  private static Quantity ucum(Quantity quantity, double value, String unit) {
    BigDecimal tenths = BigDecimal.valueOf(value).setScale(1, RoundingMode.HALF_UP);
    return quantity
        .setValue(
            tenths.remainder(BigDecimal.ONE).signum() == 0
                ? tenths.setScale(0, RoundingMode.UNNECESSARY)
                : tenths)
        .setUnit(unit)
        .setSystem(Systems.UCUM)
        .setCode(unit);
  }
}
