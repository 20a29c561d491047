package headroom.server.support.tabular;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * A sheet of an xlsx workbook, its cells spelled as they would be in a clean CSV file.
 *
 * @param daysLate how much later its dates are than the library reads them
 */
record Worksheet(Sheet sheet, int daysLate) implements Grid {
  /** Sheet XML takes about 40 bytes a cell, so this admits as many cells as a table may have. */
  private static final long MAX_UNPACKED_BYTES = 200L << 20;

  /** Excel stores binary fractions and shows 15 digits, so 2.9999999999999996 is its 3. */
  private static final MathContext EXCEL_DIGITS = new MathContext(15);

  /** Mac workbooks say so with a 1, which the library misses: it looks only for "true". */
  private static final Pattern FROM_1904 = Pattern.compile("date1904=[\"'](1|true)");

  private static final int DAYS_FROM_1900_TO_1904 = 1462;

  private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
  private static final Pattern DAY_OR_YEAR = Pattern.compile("[dyDY]");
  private static final Pattern HOUR = Pattern.compile("[hH]");

  /** The visible sheets. The workbook lives in memory, so nothing needs closing. */
  static List<Worksheet> all(byte[] bytes) {
    try {
      boolean from1904 = inspect(bytes);
      var workbook =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
      int daysLate = from1904 && !workbook.isDate1904() ? DAYS_FROM_1900_TO_1904 : 0;
      return workbook
          .getSheets()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .map(sheet -> new Worksheet(sheet, daysLate))
          .toList();
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public void scan(Predicate<RawRow> reader) {
    try (Stream<Row> stream = sheet.openStream()) {
      for (Iterator<Row> rows = stream.iterator(); rows.hasNext(); ) {
        Row row = rows.next();
        if (!reader.test(RawRow.of(row.getRowNum(), row.stream().map(this::text).toList()))) {
          return;
        }
      }
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  @Override
  public String name() {
    return sheet.getName();
  }

  /**
   * Unpacks every part and counts, because the sizes that an archive declares may be false.
   *
   * @return whether the workbook counts its days from 1904
   */
  private static boolean inspect(byte[] bytes) throws IOException {
    boolean from1904 = false;
    long unpacked = 0;
    byte[] buffer = new byte[1 << 16];
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        try (InputStream part = zip.getInputStream(entry)) {
          for (int read; (read = part.readNBytes(buffer, 0, buffer.length)) > 0; ) {
            from1904 |=
                entry.getName().endsWith("workbook.xml")
                    && FROM_1904.matcher(new String(buffer, 0, read, UTF_8)).find();
            unpacked += read;
            if (unpacked > MAX_UNPACKED_BYTES) {
              throw new UnreadableException(
                  "the workbook unpacks to more than %d MB: split it"
                      .formatted(MAX_UNPACKED_BYTES >> 20));
            }
          }
        }
      }
    }
    return from1904;
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return Objects.toString(cell.getValue() == null ? cell.getRawValue() : cell.getValue(), "");
    }
    String format =
        FORMAT_LITERALS.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
    if (DAY_OR_YEAR.matcher(format).find()
        || (HOUR.matcher(format).find() && number.intValue() == 0)) {
      return time(cell, number.intValue() != 0);
    }
    if (format.contains("%")) {
      return number.movePointRight(2).round(EXCEL_DIGITS).stripTrailingZeros().toPlainString()
          + "%";
    }
    BigDecimal shown = number.round(EXCEL_DIGITS).stripTrailingZeros();
    if (Math.abs(shown.scale()) > EXCEL_DIGITS.getPrecision()) {
      return shown.toString();
    }
    String digits = shown.toPlainString();
    boolean padded = format.matches("0+") && digits.matches("\\d+");
    return padded ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits : digits;
  }

  private String time(Cell cell, boolean withDate) {
    var time =
        cell.asDate()
            .plusDays(daysLate)
            .plus(500, ChronoUnit.MILLIS)
            .truncatedTo(ChronoUnit.SECONDS);
    if (!withDate) {
      return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    return time.format(
        time.equals(time.truncatedTo(ChronoUnit.DAYS))
            ? DateTimeFormatter.ISO_LOCAL_DATE
            : DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }

  private static UnreadableException damaged(Exception cause) {
    return cause instanceof UnreadableException known
        ? known
        : new UnreadableException(
            "this is not an xlsx workbook, or is damaged: save it as xlsx or CSV");
  }
}
