package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A header that goes out with every notification. */
public record ChannelHeader(String name, String value) {
  static final String FIELD = "Subscription.channel.header";

  /** Printable ASCII only, so that a value cannot start a second header. */
  private static final Pattern LINE = Pattern.compile("([\\w!#$%&'*+.^`|~-]+):([\\t\\x20-\\x7e]*)");

  /** Headers that frame or route the request. */
  private static final Set<String> RESERVED =
      Set.of(
          "connection",
          "content-length",
          "expect",
          "host",
          "te",
          "trailer",
          "transfer-encoding",
          "upgrade");

  /** Reads {@code Name: value}. A refusal does not repeat the value, which may be a secret. */
  public static ChannelHeader parse(String line) {
    Matcher parts = LINE.matcher(line.strip());
    if (!parts.matches()) {
      throw new InvalidResourceException(
          FIELD, "write each header as 'Name: value', on one line of printable ASCII");
    }
    String name = parts.group(1).toLowerCase(Locale.ROOT);
    if (RESERVED.contains(name) || name.startsWith("headroom-")) {
      throw new InvalidResourceException(
          FIELD, "the server sets " + parts.group(1) + " itself; leave it out");
    }
    return new ChannelHeader(parts.group(1), parts.group(2).strip());
  }

  public String line() {
    return name + ": " + value;
  }

  public boolean is(String other) {
    return name.equalsIgnoreCase(other);
  }
}
