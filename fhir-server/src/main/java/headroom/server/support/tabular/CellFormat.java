package headroom.server.support.tabular;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a workbook's number format makes of a number.
 *
 * @param width the digits to which a whole number is padded with zeros
 */
record CellFormat(Kind kind, int width) {
  static final CellFormat GENERAL = new CellFormat(Kind.NUMBER, 0);

  /** Excel stores binary fractions and shows 15 digits, so 2.9999999999999996 is its 3. */
  private static final MathContext EXCEL_DIGITS = new MathContext(15);

  private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);
  private static final LocalDateTime MAC_DAY_ZERO = LocalDateTime.of(1904, 1, 1, 0, 0);

  /** The last day of the year 9999, where a spreadsheet's calendar ends. */
  private static final int LAST_DAY = 2_958_465;

  /** Excel allows no longer format, and writes no number near as long. */
  private static final int LONGEST = 255;

  private static final Pattern COLOURS_AND_PADDING = Pattern.compile("\\[[^]]*]|[_*].");
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.");

  enum Kind {
    NUMBER,
    DATE,
    TIME,
    /** 0.85, shown as 85%. */
    FRACTION_AS_PERCENT,
    /** 85, shown as 85%. */
    PERCENT
  }

  static CellFormat of(String code) {
    String shown =
        COLOURS_AND_PADDING
            .matcher(code.substring(0, Math.min(code.length(), LONGEST)))
            .replaceAll("");
    String symbols = LITERALS.matcher(shown).replaceAll("").toLowerCase(Locale.ROOT);
    if (symbols.contains("d") || symbols.contains("y")) {
      return new CellFormat(Kind.DATE, 0);
    }
    if (symbols.contains("h")) {
      return new CellFormat(Kind.TIME, 0);
    }
    if (shown.contains("%")) {
      return new CellFormat(symbols.contains("%") ? Kind.FRACTION_AS_PERCENT : Kind.PERCENT, 0);
    }
    return new CellFormat(Kind.NUMBER, symbols.matches("0+") ? symbols.length() : 0);
  }

  /** One of the formats that the standard numbers and a file does not spell out. */
  static CellFormat builtIn(String id) {
    if (id.matches("9|10|67|68")) {
      return of("0%");
    }
    if (id.matches("1[4-7]|22|2[7-9]|3[016]|5[0-8]")) {
      return of("yyyy-mm-dd");
    }
    return id.matches("1[89]|2[01]|3[2-5]|4[5-7]") ? of("hh:mm") : GENERAL;
  }

  /** A cell that is stored as an ISO 8601 date, time or both. */
  static String isoTime(String value) {
    String nanos = value.replaceFirst("(\\.\\d{9})\\d+", "$1");
    try {
      LocalDateTime time =
          LocalDateTime.parse(
              nanos.matches("T?\\d\\d:.*")
                  ? DAY_ZERO.toLocalDate() + "T" + nanos.replace("T", "")
                  : nanos);
      return time(time, time.getYear() > DAY_ZERO.getYear());
    } catch (DateTimeParseException dateAloneOrWithOffset) {
      return nanos;
    }
  }

  String spell(String value, boolean from1904) {
    if (value.length() > LONGEST) {
      return value;
    }
    BigDecimal number;
    try {
      number = new BigDecimal(value).round(EXCEL_DIGITS);
    } catch (NumberFormatException notANumber) {
      return value;
    }
    double days = number.doubleValue();
    if (days >= 0 && ((kind == Kind.DATE && days <= LAST_DAY) || (kind == Kind.TIME && days < 1))) {
      return time(
          (from1904 ? MAC_DAY_ZERO : DAY_ZERO).plusSeconds(Math.round(days * 86_400)), days >= 1);
    }
    BigDecimal shown =
        number.scaleByPowerOfTen(kind == Kind.FRACTION_AS_PERCENT ? 2 : 0).stripTrailingZeros();
    String digits =
        Math.abs(shown.scale()) > 2 * EXCEL_DIGITS.getPrecision()
            ? shown.toString()
            : shown.toPlainString();
    if (kind == Kind.PERCENT || kind == Kind.FRACTION_AS_PERCENT) {
      return digits + "%";
    }
    return digits.length() < width && digits.matches("\\d+")
        ? "0".repeat(width - digits.length()) + digits
        : digits;
  }

  private static String time(LocalDateTime exact, boolean withDate) {
    LocalDateTime time = exact.plus(500, ChronoUnit.MILLIS).truncatedTo(ChronoUnit.SECONDS);
    if (!withDate) {
      return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    return time.format(
        time.equals(time.truncatedTo(ChronoUnit.DAYS))
            ? DateTimeFormatter.ISO_LOCAL_DATE
            : DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }
}
