package headroom.server.support.tabular;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One row of a file before any header is known: cleaned cells, without the blanks at its end. */
record RawRow(int number, List<String> cells) {
  private static final Pattern COLOUR_OR_INVISIBLE =
      Pattern.compile("\\e\\[[0-9;]*m|[\\p{Cc}&&[^\\t\\r\\n]]|[\\u200B\\uFEFF]");
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

  /** How spreadsheets keep leading zeros in CSV: {@code ="050002"}. */
  private static final Pattern QUOTED_FORMULA = Pattern.compile("^=\"([^\"]*)\"$");

  /** The apostrophe that {@link CsvWriter} puts before a would-be formula. */
  private static final Pattern FORMULA_GUARD = Pattern.compile("^'(?=[=+\\-@])");

  static RawRow of(int number, Iterable<String> raw) {
    List<String> cells = new ArrayList<>();
    raw.forEach(cell -> cells.add(clean(cell)));
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new RawRow(number, List.copyOf(cells));
  }

  /** The first cell that holds anything. */
  String label() {
    return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
  }

  private static String clean(String cell) {
    if (cell.chars().allMatch(c -> c >= '(' && c <= 'z' && c != '=')) {
      return cell;
    }
    String text = COLOUR_OR_INVISIBLE.matcher(cell).replaceAll("");
    text = SPACE.matcher(text).replaceAll(" ").strip();
    text = QUOTED_FORMULA.matcher(text).replaceFirst("$1");
    text = FORMULA_GUARD.matcher(text).replaceFirst("");
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
