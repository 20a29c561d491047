package headroom.server.support.tabular;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A table's column names, matched whatever their case, spacing and punctuation. */
public final class TableHeader {
  private static final Pattern NOT_A_LETTER_OR_DIGIT = Pattern.compile("[^\\p{L}\\p{N}]");

  private static final Pattern SHARE =
      Pattern.compile("(?i)%|\\b(per ?cent(age)?|pct|perc|rate|ratio|proportion|per 100\\w*)\\b");
  private static final Pattern PART_OF_SHARE = Pattern.compile("(?i)numerator|denominator");

  private final RawRow line;
  private final Map<String, List<Integer>> positions = new HashMap<>();

  TableHeader(RawRow line) {
    this.line = line;
    for (int i = 0; i < line.cells().size(); i++) {
      positions.computeIfAbsent(key(line.cells().get(i)), key -> new ArrayList<>()).add(i);
    }
  }

  /** What two spellings of one name share: {@code ED available} and {@code ed_available}. */
  public static String key(String name) {
    String plain =
        Normalizer.normalize(name, Normalizer.Form.NFKC)
            .replace("+", "plus")
            .replace("%", "percent");
    return NOT_A_LETTER_OR_DIGIT.matcher(plain).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /**
   * Whether a heading says that its numbers are shares of something, such as {@code ICU % full}.
   */
  public static boolean namesAShare(String name) {
    String words =
        Normalizer.normalize(name, Normalizer.Form.NFKC)
            .replaceAll("_|(?<=\\p{Ll})(?=\\p{Lu})", " ");
    return SHARE.matcher(words).find() && !PART_OF_SHARE.matcher(words).find();
  }

  /** The names as the file spells them, in its order. */
  public List<String> names() {
    return line.cells().stream().filter(name -> !name.isEmpty()).toList();
  }

  public boolean has(String name) {
    return positions.containsKey(key(name));
  }

  /**
   * The first of these names that the table has.
   *
   * @throws UnreadableException if two columns bear that name
   */
  public Optional<Column> find(String... names) {
    for (String name : names) {
      List<Integer> found = positions.get(key(name));
      if (found != null && found.size() > 1) {
        throw new UnreadableException(
            line.number(), name, "two columns have this name: rename one");
      }
      if (found != null) {
        return Optional.of(new Column(line.cells().get(found.get(0)), found.get(0)));
      }
    }
    return Optional.empty();
  }

  /** Like {@link #find}, for a column that must be there. */
  public Column column(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new UnreadableException(
                    line.number(),
                    null,
                    "no column is named %s; the columns are %s"
                        .formatted(name, Cell.excerpt(String.join(", ", names())))));
  }

  int width() {
    return line.cells().size();
  }

  /** A column of one table. */
  public record Column(String name, int index) {}
}
