package headroom.rules.yaml;

import org.jspecify.annotations.Nullable;

/**
 * A mistake in a file.
 *
 * @param line from 1; 0 if it concerns the whole file
 */
public record Problem(String file, int line, String message, @Nullable String suggestion) {

  /** The problem as compilers print theirs: {@code file:line: message. Suggestion}. */
  @Override
  public String toString() {
    return file
        + (line > 0 ? ":" + line : "")
        + ": "
        + message
        + (suggestion == null ? "" : " " + suggestion);
  }
}
