package headroom.terminology;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How ill an ambulance patient is, as far as the choice of destination depends on it. */
public enum Acuity implements CodedConcept {
  STABLE("stable", "Stable"),
  CRITICAL("critical", "Critical");

  public static final String SYSTEM = Canonical.codeSystem("acuity");

  private final String code;
  private final String display;

  Acuity(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<Acuity> of(@Nullable String code) {
    return CodedConcept.withCode(values(), code);
  }

  @Override
  public String system() {
    return SYSTEM;
  }

  @Override
  public String code() {
    return code;
  }

  @Override
  public String display() {
    return display;
  }
}
