package headroom.rules.view;

import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A concern about diversion, and its follow-up. Only {@code blinded} may be shown beyond the
 * reviewer and whoever filed it.
 *
 * @param followUp the reviewer's answers: {@code contacted}, {@code action}, {@code resolved}
 * @param blinded the details, with the names on the form and those of the plan's facilities removed
 */
public record QualityReport(
    String id,
    Instant filed,
    String filedBy,
    Form form,
    Stage stage,
    Map<String, String> followUp,
    String blinded) {

  /**
   * What the submitter writes. It must hold no patient's details.
   *
   * @param agency the submitter's own
   * @param involved the other institution or agency
   */
  public record Form(
      String submitter,
      @Nullable String title,
      @Nullable String contact,
      @Nullable String agency,
      Instant occurred,
      @Nullable String involved,
      String details) {}

  /** An unresolved report goes, blinded, to committee. */
  public enum Stage implements Coded {
    OPEN,
    RESOLVED,
    UNRESOLVED
  }
}
