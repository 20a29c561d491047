package headroom.server.support.tabular;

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
record DelimitedText(String text, char separator) implements Grid {
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])");

  /** The text under each separator that it may use. */
  static List<DelimitedText> readings(String text) {
    Matcher declared = SEPARATOR_LINE.matcher(text);
    String separators = declared.lookingAt() ? declared.group(1) : ",;\t|";
    return separators.chars().mapToObj(each -> new DelimitedText(text, (char) each)).toList();
  }

  @Override
  public void scan(Predicate<RawRow> reader) {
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
        if (!reader.test(RawRow.of(number++, record))) {
          return;
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new UnreadableException(
          number, null, "a quotation mark opens here and is never closed");
    }
  }

  @Override
  public String name() {
    return "";
  }
}
