package headroom.server.support.tabular;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes RFC 4180 CSV in which no text can be taken for a formula by a spreadsheet. */
public final class CsvWriter {
  public static final String MEDIA_TYPE = "text/csv;charset=UTF-8";

  private static final String FORMULA_STARTS = "=+-@＝＋－＠";

  /** A semicolon or tab is quoted too: it starts a new cell where that is the separator. */
  private static final String NEEDS_QUOTES = ",\";\t\r\n";

  private final Appendable out;
  private final String lineEnd;

  /** Ends lines with CRLF, as a download should. */
  public CsvWriter(Appendable out) {
    this(out, "\r\n");
  }

  public CsvWriter(Appendable out, String lineEnd) {
    this.out = out;
    this.lineEnd = lineEnd;
  }

  /** Writes one row. A null is a blank cell, a Number stays a number, and the rest is text. */
  public CsvWriter row(@Nullable Object... cells) {
    return row(Arrays.asList(cells));
  }

  public CsvWriter row(List<? extends @Nullable Object> cells) {
    try {
      for (int i = 0; i < cells.size(); i++) {
        out.append(i == 0 ? "" : ",").append(spell(cells.get(i)));
      }
      out.append(lineEnd);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String spell(@Nullable Object cell) {
    if (cell == null) {
      return "";
    }
    if (cell instanceof Number) {
      return cell instanceof BigDecimal decimal ? decimal.toPlainString() : cell.toString();
    }
    String text = cell.toString();
    String visible = text.trim().strip();
    if (!visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0) {
      text = "'" + text;
    }
    boolean quoted = text.chars().anyMatch(c -> NEEDS_QUOTES.indexOf(c) >= 0);
    return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
