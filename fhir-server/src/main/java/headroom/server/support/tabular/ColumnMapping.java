package headroom.server.support.tabular;

import headroom.server.support.tabular.TableHeader.Column;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says which column of a state's own layout holds each field, in lines of {@code field = column}.
 */
public final class ColumnMapping {
  private final Map<String, String> sources = new LinkedHashMap<>();
  private final Map<String, String> spellings = new HashMap<>();

  /** Reads rules. One may hold several lines; blank lines and those starting with # are skipped. */
  public ColumnMapping(List<String> rules) {
    rules.stream()
        .flatMap(String::lines)
        .map(line -> line.replace("\uFEFF", "").strip())
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .forEach(this::add);
  }

  private void add(String line) {
    String[] sides = line.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank() || sides[1].isBlank()) {
      throw new UnreadableException("the mapping \"" + line + "\" must read: field = column");
    }
    String field = sides[0].strip();
    if (spellings.put(TableHeader.key(field), field) != null) {
      throw new UnreadableException("the mapping names " + field + " twice: keep one");
    }
    sources.put(field, sides[1].strip());
  }

  /** The rules as lines, which read back as the same mapping. */
  public List<String> lines() {
    return sources.entrySet().stream()
        .map(rule -> rule.getKey() + " = " + rule.getValue())
        .toList();
  }

  /** Each mapped field, as the user spelled it, with what it is mapped to. */
  public Map<String, String> rules() {
    return sources;
  }

  /** Refuses a mapping that names anything but these fields. */
  public void requireOnly(List<Field> fields) {
    for (String name : sources.keySet()) {
      if (fields.stream().noneMatch(field -> field.isNamed(name))) {
        throw new UnreadableException(
            "the mapping names %s, which is not one of %s"
                .formatted(
                    name, fields.stream().map(Field::name).collect(Collectors.joining(", "))));
      }
    }
  }

  public boolean maps(String field) {
    return spellings.containsKey(TableHeader.key(field));
  }

  /**
   * Whether the header has the column that is mapped to this field or, unmapped, one of its names.
   */
  public boolean finds(TableHeader header, Field field) {
    return names(field).stream().anyMatch(header::has);
  }

  /** The column of a field. One that is mapped must be there. */
  public Optional<Column> column(TableHeader header, Field field) {
    return maps(field.name())
        ? Optional.of(header.column(names(field).get(0)))
        : header.find(names(field).toArray(String[]::new));
  }

  /** What a field is mapped to, if anything. */
  public Optional<String> source(Field field) {
    return Optional.ofNullable(sources.get(spellings.get(TableHeader.key(field.name()))));
  }

  /** The value that every row has, if the field is mapped to text in double quotes. */
  public Optional<String> literal(Field field) {
    return source(field)
        .filter(text -> text.matches("\".*\""))
        .map(text -> text.substring(1, text.length() - 1));
  }

  /** A row's cell for a field that has a {@link #literal} or a column. */
  public Cell cell(TableHeader header, Row row, Field field) {
    return literal(field)
        .map(text -> row.given(field.name(), text))
        .orElseGet(() -> row.cell(column(header, field).orElseThrow()));
  }

  private List<String> names(Field field) {
    return source(field).map(List::of).orElse(field.headings());
  }

  /** Something that an import reads, with the headings under which it is found when unmapped. */
  public record Field(String name, List<String> headings) {
    public static Field of(String name, String... otherHeadings) {
      return new Field(name, Stream.concat(Stream.of(name), Arrays.stream(otherHeadings)).toList());
    }

    /** This field, also found under each of its headings with one of these words in front. */
    public Field after(String... words) {
      return new Field(
          name,
          Stream.concat(
                  headings.stream(),
                  Arrays.stream(words)
                      .flatMap(word -> headings.stream().map(heading -> word + " " + heading)))
              .toList());
    }

    public boolean isNamed(String text) {
      return TableHeader.key(name).equals(TableHeader.key(text));
    }
  }
}
