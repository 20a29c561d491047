package headroom.rules.view;

import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The log of one roll call.
 *
 * @param host the facility that holds it, or else the role
 * @param figures the bed figures that EDs must give; empty unless it is augmented
 * @param log one line for each facility called, in calling order
 */
public record RollCall(Instant at, String host, List<String> figures, List<Line> log) {

  /** How a facility responded. */
  public enum Response implements Coded {
    AWAITED,
    ANSWERED,
    /** No answer in time: the host must phone. */
    SILENT,
    /** Answered after being logged as silent. */
    LATE,
    /** Reached by the host's phone follow-up. */
    PHONED
  }

  /**
   * One facility's line. {@code status} is absent until it answers, or if it has none. It is the
   * one that turns most patients away, and {@code also} has any others that stood.
   */
  public record Line(
      String facility,
      Response response,
      @Nullable Instant at,
      @Nullable String status,
      List<String> also,
      Map<String, Integer> figures,
      @Nullable String note) {}
}
