package headroom.server.support.tabular;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One cell. Each reading gives a value, or throws {@link UnreadableException} with the row and
 * column.
 */
public final class Cell {
  /**
   * Stands for a formula without a result. It is no character, so no file's own text is equal to
   * it.
   */
  static final String UNCALCULATED = "\uFFFF";

  private static final Pattern FORMULA_ERROR =
      Pattern.compile("#(DIV/0!|REF!|NAME\\?|NULL!|NUM!|VALUE!|SPILL!|CALC!)");

  /** How public health files say that a value is not known. */
  private static final Set<String> UNKNOWN =
      Set.of(
          "", "-", "--", "–", "—", "n/a", "#n/a", "na", "nan", "null", "unknown", "not available");

  private static final Pattern UNKNOWN_NUMBER = Pattern.compile("-999([, ]?999)?([.,]0+)?");
  private static final Pattern PLAIN =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([ ']\\d{3})+([.,]\\d+)?");
  private static final Pattern ONE_GROUP = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** Longer than any number or time, so that no pattern is run over an essay. */
  private static final int MAX_VALUE_LENGTH = 64;

  private static final int MAX_EXCERPT_LENGTH = 200;

  private final int row;
  private final String column;
  private final String text;
  private final TableConventions spelling;
  private final boolean merged;

  Cell(int row, String column, String text, TableConventions spelling, boolean merged) {
    this.merged = merged;
    this.row = row;
    this.column = column;
    this.text = text;
    this.spelling = spelling;
  }

  /** The text on one line, without outer spaces; empty for a blank cell. */
  public String text() {
    if (text.equals(UNCALCULATED)) {
      throw error(
          "its formula has not been calculated: open the workbook in a spreadsheet, recalculate and save it");
    }
    return text;
  }

  /** The text, unless it is blank or a word for unknown such as {@code n/a} or {@code -999}. */
  public Optional<String> known() {
    if (FORMULA_ERROR.matcher(text()).matches()) {
      throw error(quoted() + " is an error, not a number or a name: mend the formula");
    }
    boolean unknown =
        UNKNOWN.contains(text.toLowerCase(Locale.ROOT)) || UNKNOWN_NUMBER.matcher(text).matches();
    return unknown ? Optional.empty() : Optional.of(text);
  }

  public String required() {
    return known().orElseThrow(() -> error("a value is needed here"));
  }

  /** A number, with a decimal point or a decimal comma; empty when unknown. */
  public Optional<BigDecimal> decimal() {
    return known().map(present -> number(plain(), false));
  }

  /** A whole number of zero or more; empty when unknown. */
  public Optional<Integer> count() {
    return amount(false).map(number -> notNegative(number).intValue());
  }

  /**
   * A number of things, which may be below zero; empty when unknown.
   *
   * @param averaged whether it may have a fraction
   */
  public Optional<BigDecimal> amount(boolean averaged) {
    if (known().isEmpty()) {
      return Optional.empty();
    }
    String plain = plain();
    if (plain.contains("%")) {
      throw error(quoted() + " is a percentage, not a count: give the number itself");
    }
    if (merged) {
      throw error(
          quoted()
              + " is merged over several cells, and would be counted twice: give each its own count");
    }
    if (ONE_GROUP.matcher(plain).matches() && isAmbiguous(plain, averaged)) {
      throw error(quoted() + " may be thousands or a fraction: write it with digits only");
    }
    BigDecimal number = number(plain, true);
    if (number.abs().doubleValue() > Integer.MAX_VALUE) {
      throw error(quoted() + " is not a count: it is too large");
    }
    if (!averaged && number.stripTrailingZeros().scale() > 0) {
      throw error(
          quoted() + " is not a count: write a whole number, or ask for averages to be rounded");
    }
    return Optional.of(number);
  }

  /** Refuses this cell's {@link #amount} if it is below zero. */
  public BigDecimal notNegative(BigDecimal amount) {
    if (amount.signum() < 0) {
      throw error(quoted() + " is negative: a count is zero or more, or blank when unknown");
    }
    return amount;
  }

  /** Of {@code 1,046} or {@code 1.046}. */
  private boolean isAmbiguous(String plain, boolean averaged) {
    return plain.contains(".")
        ? !averaged || spelling.commaIsDecimal()
        : spelling.commaIsDecimal() || (averaged && spelling.commaMayBeDecimal());
  }

  /**
   * A date and time. A date alone means the start of that day.
   *
   * @param zone where a time without an offset was read off the clock; null refuses such a time
   */
  public Instant instant(@Nullable ZoneId zone) {
    required();
    try {
      return TimeSpellings.parse(plain(), spelling.dateOrder(), zone);
    } catch (DateTimeException e) {
      throw error(quoted() + " " + e.getMessage());
    }
  }

  /** This date with the time of day of another cell; or that cell, if it has a date of its own. */
  public Cell at(Cell time) {
    String clock = TimeSpellings.timeOfDay(time.plain());
    if (clock != null) {
      return new Cell(
          row,
          column,
          (TimeSpellings.withoutMidnight(plain()) + " " + clock).strip(),
          spelling,
          false);
    }
    // A day's margin, as the date may be local and the time not.
    if (!text.isEmpty()
        && Duration.between(instant(ZoneOffset.UTC), time.instant(ZoneOffset.UTC)).abs().toDays()
            > 1) {
      throw time.error(time.quoted() + " is no time on " + quoted() + ": write it like 18:00");
    }
    return time;
  }

  /** A fault of this cell, to throw or to list. */
  public UnreadableException error(String problem) {
    return new UnreadableException(row, column, problem);
  }

  /** The text in quotes, cut short if long, for a message. */
  public String quoted() {
    return '"' + excerpt(text) + '"';
  }

  static String excerpt(String text) {
    return text.length() > MAX_EXCERPT_LENGTH
        ? text.substring(0, MAX_EXCERPT_LENGTH) + "..."
        : text;
  }

  private String plain() {
    if (text().length() > MAX_VALUE_LENGTH) {
      throw error(quoted() + " is too long to be a number or a time");
    }
    return Normalizer.normalize(text, Normalizer.Form.NFKC).replace('−', '-');
  }

  private BigDecimal number(String plain, boolean whole) {
    String digits;
    if (COMMA_GROUPS.matcher(plain).matches()
        && (whole || plain.contains(".") || !spelling.commaMayBeDecimal())) {
      digits = plain.replace(",", "");
    } else if (SPACE_GROUPS.matcher(plain).matches()) {
      digits = plain.replaceAll("[ ']", "").replace(',', '.');
    } else {
      digits = plain.replace(',', '.');
    }
    if (!PLAIN.matcher(digits).matches()) {
      throw error(quoted() + " is not a number: write digits only, or leave it blank if unknown");
    }
    return new BigDecimal(digits);
  }
}
