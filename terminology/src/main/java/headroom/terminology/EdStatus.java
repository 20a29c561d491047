package headroom.terminology;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The five statuses to which every plan's own statuses map, so that regions can be compared. */
public enum EdStatus implements CodedConcept {
  OPEN("open", "Open"),
  ADVISORY("advisory", "Advisory"),
  LIMITED("limited", "Limited"),
  DIVERTING("diverting", "Diverting"),
  CLOSED("closed", "Closed");

  public static final String SYSTEM = Canonical.codeSystem("ed-status");

  private final String code;
  private final String display;

  EdStatus(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<EdStatus> of(@Nullable String code) {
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
