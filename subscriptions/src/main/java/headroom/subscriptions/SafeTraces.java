package headroom.subscriptions;

import java.sql.SQLException;
import java.util.Arrays;

/** Describes a failure for the log. Messages are left out, because they can quote patient data. */
public final class SafeTraces {
  /** Deep enough to reach Headroom's own frames from inside Hibernate or the driver. */
  private static final int FRAMES = 25;

  private static final int CAUSES = 8;

  private SafeTraces() {}

  /**
   * Each cause's class and frames. The system property {@code headroom.debug} adds the messages.
   */
  public static String withoutMessages(Throwable failure) {
    var trace = new StringBuilder();
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < CAUSES; depth++, cause = cause.getCause()) {
      trace
          .append(depth == 0 ? "" : "\ncaused by ")
          .append(
              Boolean.getBoolean("headroom.debug") ? cause.toString() : cause.getClass().getName());
      if (cause instanceof SQLException sql) {
        trace.append(" (SQLSTATE ").append(sql.getSQLState()).append(')');
      }
      Arrays.stream(cause.getStackTrace())
          .limit(FRAMES)
          .forEach(frame -> trace.append("\n\tat ").append(frame));
    }
    return trace.toString();
  }
}
