package headroom.rules.engine.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the exceptions by which a rule abandons a turn. */
public final class Refuse {
  private Refuse() {}

  public static RefusedException notAllowed(String rule, String message) {
    return of(Refusal.Kind.NOT_ALLOWED, rule, message, null);
  }

  public static RefusedException unknown(String field, String message) {
    return of(Refusal.Kind.UNKNOWN, "input", message, field);
  }

  public static RefusedException invalid(String field, String message) {
    return invalid("input", field, message);
  }

  public static RefusedException invalid(String rule, String field, String message) {
    return of(Refusal.Kind.INVALID_FIELD, rule, message, field);
  }

  public static RefusedException against(String rule, String message) {
    return of(Refusal.Kind.AGAINST_RULE, rule, message, null);
  }

  public static RefusedException illegal(String rule, String message, List<String> legalSteps) {
    return new RefusedException(
        new Refusal(Refusal.Kind.ILLEGAL_STEP, rule, message, null, legalSteps));
  }

  private static RefusedException of(
      Refusal.Kind kind, String rule, String message, @Nullable String field) {
    return new RefusedException(new Refusal(kind, rule, message, field, List.of()));
  }
}
