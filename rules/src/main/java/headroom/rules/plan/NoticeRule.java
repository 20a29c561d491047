package headroom.rules.plan;

import headroom.rules.values.Coded;
import java.util.List;

/**
 * Who is told of an event, how, and in what words.
 *
 * @param about the statuses or modes it is sent for; if empty, all of them
 * @param text with placeholders in braces, from {@link Event#placeholders()}
 * @param confirmedBy ids of the recipients that must confirm receipt
 */
public record NoticeRule(
    String id,
    Event when,
    List<String> about,
    List<Recipient> to,
    List<String> channels,
    String text,
    List<String> confirmedBy) {

  /** What a notice can be sent for. */
  public enum Event implements Coded {
    STATUS_CHANGED("facility status previous reason affects time"),
    OUTAGE_PLANNED("facility status reason affects start time"),
    UPDATE_OVERDUE("facility status time"),
    MODE_PROPOSED("mode about reason time"),
    MODE_STARTED("mode about reason until time"),
    /** A level ended and a lower one remains. */
    MODE_LOWERED("mode remaining reason time"),
    MODE_ENDED("mode reason time"),
    ROLL_CALL_ENDED("host recap silent next time"),
    DEVIATION("run facility reason time");

    private final String placeholders;

    Event(String placeholders) {
      this.placeholders = placeholders;
    }

    public List<String> placeholders() {
      return List.of(placeholders.split(" ", -1));
    }
  }
}
