package headroom.server.fhir.rest;

import headroom.profiles.Outcomes;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Reads the parameters of an operation, which HAPI passes as null when they are absent. */
public final class RequiredParameters {
  private RequiredParameters() {}

  public static <T extends Type> T value(@Nullable T parameter, String name) {
    if (parameter == null || parameter.isEmpty()) {
      throw Outcomes.error(
          400, OperationOutcome.IssueType.REQUIRED, name, "this parameter is required");
    }
    return parameter;
  }

  public static String text(@Nullable PrimitiveType<?> parameter, String name) {
    return value(parameter, name).getValueAsString().strip();
  }

  /** The text of an optional parameter; null when it is absent or blank. */
  public static @Nullable String textOrNull(@Nullable PrimitiveType<?> parameter) {
    return parameter == null || !parameter.hasValue() ? null : parameter.getValueAsString().strip();
  }

  public static boolean isTrue(@Nullable BooleanType parameter) {
    return parameter != null && Boolean.TRUE.equals(parameter.getValue());
  }
}
