package headroom.server.support.tabular;

import org.jspecify.annotations.Nullable;

/** A file, or one place in it, that cannot be read. The message names the place and the fix. */
public final class UnreadableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int row;
  private final @Nullable String column;
  private final String problem;

  /** A fault of the whole file. */
  public UnreadableException(String problem) {
    this(0, null, problem);
  }

  UnreadableException(int row, @Nullable String column, String problem) {
    super(place(row, column) + problem, null, false, false);
    this.row = row;
    this.column = column;
    this.problem = problem;
  }

  /** The row as a spreadsheet numbers it, or 0 for the whole file. */
  public int row() {
    return row;
  }

  public @Nullable String column() {
    return column;
  }

  /** The message without its place. */
  public String problem() {
    return problem;
  }

  private static String place(int row, @Nullable String column) {
    if (row == 0) {
      return "";
    }
    return column == null ? "row " + row + ": " : "row " + row + ", column " + column + ": ";
  }
}
