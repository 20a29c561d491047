package headroom.server.tabular;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Text split into cells by one separator. */
record Delimited(String text, char separator) implements Grid {
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])");

  /** The text under each separator that it may use. */
  static List<Delimited> readings(String text) {
    Matcher declared = SEPARATOR_LINE.matcher(text);
    String separators = declared.lookingAt() ? declared.group(1) : ",;\t|";
    return separators.chars().mapToObj(each -> new Delimited(text, (char) each)).toList();
  }

  @Override
  public void scan(Predicate<Line> reader) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    int number = 1;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord record : parser) {
        if (!reader.test(Line.of(number++, record))) {
          return;
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Unreadable(number, null, "a quotation mark opens here and is never closed");
    }
  }

  @Override
  public String name() {
    return "";
  }
}
