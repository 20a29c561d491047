package headroom.profiles.subscription;

import static java.nio.charset.StandardCharsets.UTF_8;

import headroom.profiles.InvalidResourceException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One condition on a topic's events: the event concerns at least one of the values. */
public record Filter(Dimension dimension, List<String> values) {
  public static final String FIELD = "Subscription.criteria.extension('" + Backport.FILTER + "')";

  private static final Pattern TYPED = Pattern.compile("([A-Z][A-Za-z]*)[?.](.*)");
  private static final Pattern LOCATION = Pattern.compile("^(?:https?://.*/)?Location/");
  private static final Pattern VALUE = Pattern.compile("[\\w.-][\\w. -]{0,63}");

  /** What a filter looks at. */
  public enum Dimension {
    FACILITY,
    PLAN,
    GROUP,
    STATE;

    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Reads {@code Type?p=v}, {@code Type.p=v} or {@code p=v}; {@code &} joins several. */
  public static List<Filter> parse(Topic topic, String text) {
    String conditions = text.strip();
    Matcher typed = TYPED.matcher(conditions);
    if (typed.matches()) {
      if (!typed.group(1).equals(topic.focus())) {
        throw new InvalidResourceException(
            FIELD,
            "the topic " + topic.code() + " is about " + topic.focus() + ", not " + typed.group(1));
      }
      conditions = typed.group(2);
    }
    return Arrays.stream(conditions.split("&", -1)).map(one -> condition(topic, one)).toList();
  }

  /** The form that {@link #parse} reads back. */
  public String text() {
    return dimension.code() + "=" + String.join(",", values);
  }

  private static Filter condition(Topic topic, String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2) {
      throw new InvalidResourceException(
          FIELD, "'" + text + "' is no filter; write name=value, such as state=RI");
    }
    Dimension dimension = dimension(topic, sides[0].strip());
    return new Filter(
        dimension,
        Arrays.stream(decode(sides[1]).split(",", -1))
            .map(value -> value(dimension, value.strip()))
            .toList());
  }

  private static Dimension dimension(Topic topic, String name) {
    // An Observation's subject is its facility, and that is the name a FHIR client tries first.
    if (name.equals("subject") && topic.focus().equals("Observation")) {
      return Dimension.FACILITY;
    }
    return Arrays.stream(Dimension.values())
        .filter(dimension -> dimension.code().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    FIELD, "unknown filter '" + name + "'; use facility, plan, group or state"));
  }

  private static String value(Dimension dimension, String given) {
    String value =
        dimension == Dimension.FACILITY ? LOCATION.matcher(given).replaceFirst("") : given;
    if (!VALUE.matcher(value).matches()) {
      throw new InvalidResourceException(
          FIELD,
          "'"
              + given
              + "' is no "
              + dimension.code()
              + "; give its code, or several joined by commas");
    }
    return dimension == Dimension.STATE ? value.toUpperCase(Locale.ROOT) : value;
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException malformed) {
      throw new InvalidResourceException(FIELD, "'" + text + "' has a % that starts no escape");
    }
  }
}
