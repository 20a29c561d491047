package headroom.rules.yaml;

import java.time.Duration;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a {@link YamlDocument}, or the absence of one. Asked for the wrong type, it records a
 * problem and returns a stand-in, so one pass over a file finds every mistake.
 */
public final class YamlNode {
  private static final Pattern DURATION =
      Pattern.compile(
          "(?:(\\d{1,3}) ?d(?:ays?)?)? ?(?:(\\d{1,4}) ?h(?:ours?|rs?)?)? ?(?:(\\d{1,5}) ?m(?:inutes?|ins?)?)?");
  private static final Pattern TIME = Pattern.compile("([01]?\\d|2[0-3]):([0-5]\\d)");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,9}(\\.\\d{1,17})?");

  private final YamlDocument document;
  private final String name;
  private final int line;
  private final @Nullable String text;
  private final @Nullable List<YamlNode> items;
  private final @Nullable Map<String, YamlNode> entries;

  private YamlNode(
      YamlDocument document,
      String name,
      int line,
      @Nullable String text,
      @Nullable List<YamlNode> items,
      @Nullable Map<String, YamlNode> entries) {
    this.document = document;
    this.name = name;
    this.line = line;
    this.text = text;
    this.items = items;
    this.entries = entries;
  }

  static YamlNode scalar(YamlDocument document, String name, int line, @Nullable String text) {
    return new YamlNode(document, name, line, text, null, null);
  }

  static YamlNode sequence(YamlDocument document, String name, int line, List<YamlNode> items) {
    return new YamlNode(document, name, line, null, items, null);
  }

  static YamlNode mapping(
      YamlDocument document, String name, int line, Map<String, YamlNode> entries) {
    return new YamlNode(document, name, line, null, null, Collections.unmodifiableMap(entries));
  }

  /** The key that it stands under, in quotes. */
  public String name() {
    return name;
  }

  public int line() {
    return line;
  }

  public boolean present() {
    return text != null || items != null || entries != null;
  }

  public boolean isMapping() {
    return entries != null;
  }

  public void problem(String message, @Nullable String suggestion) {
    document.problem(line, message, suggestion);
  }

  /** The value under a key, which may be absent. */
  public YamlNode get(String key) {
    YamlNode value = entries == null ? null : entries.get(key);
    return value != null ? value : scalar(document, Spelling.quote(key), line, null);
  }

  /** Checks that this is a mapping, or absent, and has no key but the space-separated ones. */
  public YamlNode keys(String allowed) {
    List<String> keys = List.of(allowed.split(" ", -1));
    entries()
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                value.problem("Unknown key " + value.name + ".", Spelling.suggest(key, keys));
              }
            });
    return this;
  }

  /** Records a problem if this is absent or an empty collection. */
  public YamlNode required() {
    if (!present()
        || (items != null && items.isEmpty())
        || (entries != null && entries.isEmpty())) {
      problem(name + " is missing.", "Add it here.");
    }
    return this;
  }

  public Map<String, YamlNode> entries() {
    if (entries == null && present()) {
      problem(
          name + " must hold keys and values.",
          "Write them as key: value, with a space after the colon.");
    }
    return entries == null ? Map.of() : entries;
  }

  /** A mapping in this one's place, with these entries added or replaced. */
  public YamlNode with(Map<String, YamlNode> changes) {
    Map<String, YamlNode> all = new LinkedHashMap<>(entries());
    all.putAll(changes);
    return withOnly(all);
  }

  /** A mapping in this one's place, with no entries but these. */
  public YamlNode withOnly(Map<String, YamlNode> others) {
    return mapping(document, name, line, others);
  }

  /** The items of a list. A single value counts as a list of one. */
  public List<YamlNode> items() {
    if (items != null) {
      return items;
    }
    return present() ? List.of(this) : List.of();
  }

  /** Reads this if it is present. */
  public <T> @Nullable T optional(Function<YamlNode, T> reader) {
    return present() ? reader.apply(this) : null;
  }

  /** Reads this if it is present, and otherwise gives the default. */
  public <T> T or(T absent, Function<YamlNode, T> reader) {
    return present() ? reader.apply(this) : absent;
  }

  public <T> List<T> list(Function<YamlNode, T> reader) {
    return items().stream().map(reader).toList();
  }

  public String text() {
    if (text == null || text.isEmpty()) {
      if (items != null || entries != null) {
        problem(
            name + " must be a single value.",
            "Put quotes around text that has brackets or a colon.");
      } else {
        problem(name + " is missing.", "Add it here.");
      }
      return "";
    }
    return text;
  }

  /** The text, which must be one of the choices; {@code what} names their kind. */
  public String oneOf(Collection<String> choices, String what) {
    String value = document.meant(text(), choices);
    if (!value.isEmpty() && !choices.contains(value)) {
      problem(
          "Unknown " + what + " " + Spelling.quote(value) + ".", Spelling.suggest(value, choices));
    }
    return value;
  }

  /** A list of choices, without repeats. */
  public List<String> someOf(Collection<String> choices, String what) {
    return items().stream().map(item -> item.oneOf(choices, what)).distinct().toList();
  }

  /** The one of the values whose code this is. */
  public <T> T oneOf(T[] values, Function<T, String> code, String what) {
    List<String> codes = Arrays.stream(values).map(code).toList();
    return values[Math.max(0, codes.indexOf(oneOf(codes, what)))];
  }

  /** True or false; false if absent. */
  public boolean flag() {
    String value = present() ? text().toLowerCase(Locale.ROOT) : "false";
    if (!List.of("true", "yes", "false", "no").contains(value)) {
      wrong("true or false");
    }
    return value.equals("true") || value.equals("yes");
  }

  public int integer(int least, int most) {
    String value = text();
    if (NUMBER.matcher(value).matches() && !value.contains(".")) {
      int number = Integer.parseInt(value);
      if (number >= least && number <= most) {
        return number;
      }
    }
    wrong("a whole number from " + least + " to " + most);
    return least;
  }

  public double number(int least, int most) {
    String value = text();
    if (NUMBER.matcher(value).matches()) {
      double number = Double.parseDouble(value);
      if (number >= least && number <= most) {
        return number;
      }
    }
    wrong("a number from " + least + " to " + most + ", with a point for decimals");
    return least;
  }

  public Duration duration() {
    Matcher parts = DURATION.matcher(text().toLowerCase(Locale.ROOT));
    Duration duration =
        parts.matches()
            ? Duration.ofDays(part(parts, 1)).plusHours(part(parts, 2)).plusMinutes(part(parts, 3))
            : Duration.ZERO;
    if (duration.isZero()) {
      wrong("a length of time such as 30m, 4h, 1h30m or 2d");
      return Duration.ofMinutes(1);
    }
    return duration;
  }

  public LocalTime time() {
    Matcher parts = TIME.matcher(text());
    if (!parts.matches()) {
      wrong("a time of day from 00:00 to 23:59");
      return LocalTime.MIDNIGHT;
    }
    return LocalTime.of(part(parts, 1), part(parts, 2));
  }

  /**
   * Records that the text is not what was expected, unless it is missing, which is recorded
   * already.
   */
  public void wrong(String expected) {
    if (text != null && !text.isEmpty()) {
      problem(name + " cannot be " + Spelling.quote(text) + ".", "Give " + expected + ".");
    }
  }

  private static int part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }
}
