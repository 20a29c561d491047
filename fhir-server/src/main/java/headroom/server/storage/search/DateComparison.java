package headroom.server.storage.search;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.WrittenTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One value of a date parameter: R4's prefix, and the range from {@code start} to before {@code
 * end}.
 */
record DateComparison(Prefix prefix, Instant start, Instant end) {
  enum Prefix {
    EQ,
    NE,
    GT,
    LT,
    GE,
    LE,
    SA,
    EB,
    AP
  }

  /** The signs are from before R4, and some clients still send them. */
  private static final Map<String, String> SIGNS =
      Map.of("", "eq", "=", "eq", ">", "gt", "<", "lt", ">=", "ge", "<=", "le", "~", "ap");

  /** R4 recommends that "approximately" be a tenth of the gap between the date and now. */
  private static final int APPROXIMATION = 10;

  static DateComparison parse(String text, String field) {
    String written = text.replaceFirst("(?s)\\d.*", "");
    String code = SIGNS.getOrDefault(written, written);
    Prefix prefix =
        Stream.of(Prefix.values())
            .filter(one -> one.name().toLowerCase(Locale.ROOT).equals(code))
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        field,
                        "give a date such as ge2027-01-12; a prefix is eq, ne, gt, lt, ge, le, sa, eb or ap"));
    WrittenTime time = WrittenTime.parse(text.substring(written.length()), ZoneOffset.UTC, field);
    Duration margin =
        prefix == Prefix.AP ? gap(time, Instant.now()).dividedBy(APPROXIMATION) : Duration.ZERO;
    return new DateComparison(prefix, time.start().minus(margin), time.end().plus(margin));
  }

  private static Duration gap(WrittenTime time, Instant now) {
    return now.isBefore(time.start())
        ? Duration.between(now, time.start())
        : now.isAfter(time.end()) ? Duration.between(time.end(), now) : Duration.ZERO;
  }

  /** Whether a stored range, which includes both of its ends, compares so. */
  boolean holds(Instant low, Instant high) {
    boolean below = low.isBefore(start);
    boolean above = !high.isBefore(end);
    return switch (prefix) {
      case EQ -> !below && !above;
      case NE -> below || above;
      case GT -> above;
      case LT -> below;
      case GE -> above || !below;
      case LE -> below || !above;
      case SA -> !low.isBefore(end);
      case EB -> high.isBefore(start);
      case AP -> low.isBefore(end) && !high.isBefore(start);
    };
  }

  /** The same in SQL. What seems redundant gives an index its bounds. */
  String sql(Bindings bindings, String low, String high) {
    String comparison =
        switch (prefix) {
          case EQ -> "LOW >= START and LOW < END and HIGH < END";
          case NE -> "LOW < START or HIGH >= END";
          case GT -> "HIGH >= END";
          case LT -> "LOW < START";
          case GE -> "HIGH >= START and (HIGH >= END or LOW >= START)";
          case LE -> "LOW < END and (LOW < START or HIGH < END)";
          case SA -> "LOW >= END";
          case EB -> "HIGH < START";
          case AP -> "LOW < END and HIGH >= START";
        };
    return comparison
        .replace("LOW", low)
        .replace("HIGH", high)
        .replace("START", bindings.of(start))
        .replace("END", bindings.of(end));
  }
}
