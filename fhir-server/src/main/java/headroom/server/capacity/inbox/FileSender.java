package headroom.server.capacity.inbox;

import headroom.server.capacity.imports.ImportJob;
import headroom.server.support.Failure;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.Table;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One who leaves files of bed counts in the watched folder.
 *
 * @param login whose rights its files have
 * @param folder where they lie, below the watched folder
 * @param quietAfter how long it may go without new counts
 */
public record FileSender(
    String id,
    String login,
    String folder,
    Finish finishedBy,
    Duration quietAfter,
    Reading reading) {
  /** A name that can be neither {@code ..} nor hidden. */
  private static final String NAME = "[A-Za-z0-9][A-Za-z0-9._@-]{0,127}";

  /** How the server knows that an upload is over. */
  public enum Finish {
    /** The file has stopped changing and, if it is text, ends with a line break. */
    SETTLING,
    /** It is uploaded under a temporary name, so it is whole once it has its own. */
    RENAME,
    /** A second file, with {@code .done} added to the name, is written after it. */
    MARKER;

    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Finish> of(String code) {
      return Arrays.stream(values()).filter(finish -> finish.code().equals(code)).findFirst();
    }
  }

  /**
   * How its files are read.
   *
   * @param fileTime whether the beds were counted when the file was last changed
   */
  public record Reading(
      ColumnMapping mapping,
      Table.Options options,
      @Nullable ZoneId zone,
      boolean fileTime,
      boolean round,
      boolean skipErrors) {
    ImportJob job(byte[] file, Instant modified) {
      return new ImportJob(
          file,
          options,
          mapping,
          zone,
          fileTime ? modified.truncatedTo(ChronoUnit.MILLIS) : null,
          round,
          false,
          skipErrors);
    }
  }

  public FileSender {
    if (!id.matches(NAME)) {
      throw new Failure(
          "ID: use up to 128 letters, digits, dots, hyphens and underscores, starting with a letter or a digit.");
    }
    if (!folder.matches(NAME + "(/" + NAME + "){0,7}")) {
      throw new Failure(
          "--folder: give a path below the watched folder, such as " + id + "/upload.");
    }
    if (quietAfter.toMinutes() < 1 || quietAfter.toDays() > 366) {
      throw new Failure("--quiet-after: give from 1m to 366d.");
    }
  }
}
