package headroom.rules.values;

import java.time.Duration;
import java.util.Collection;
import java.util.List;

/** Spells durations and lists as a sentence would. */
public final class Words {
  private Words() {}

  /** For example, {@code 1 hour 30 minutes}. */
  public static String duration(Duration duration) {
    long hours = duration.toHours();
    int minutes = duration.toMinutesPart();
    if (hours == 0) {
      return count(minutes, "minute");
    }
    if (hours > 24 && hours % 24 == 0 && minutes == 0) {
      return count(hours / 24, "day");
    }
    return count(hours, "hour") + (minutes == 0 ? "" : " " + count(minutes, "minute"));
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** For example, {@code a, b and c}. */
  public static String all(Collection<?> items) {
    return join(items, " and ");
  }

  /** For example, {@code a, b or c}. */
  public static String any(Collection<?> items) {
    return join(items, " or ");
  }

  private static String join(Collection<?> items, String last) {
    List<String> words = items.stream().map(Object::toString).toList();
    int end = words.size() - 1;
    return end < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, end)) + last + words.get(end);
  }

  /** The text with a full stop, unless it has its own ending. */
  public static String sentence(String text) {
    return text.endsWith(".") || text.endsWith("!") || text.endsWith("?") ? text : text + ".";
  }
}
