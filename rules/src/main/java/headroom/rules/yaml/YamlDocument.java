package headroom.rules.yaml;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One YAML file, and the problems found in it so far. Every value stays text until a reader asks
 * for a type, so {@code 08:00}, {@code no} and {@code 050008} mean what they say.
 */
public final class YamlDocument {
  /** A plan for every hospital of the largest state is a tenth of this. */
  public static final int SIZE_LIMIT = 2_000_000;

  /** The languages nest seven deep. */
  private static final int DEPTH_LIMIT = 20;

  /** Counted after aliases are expanded, which is what stops an alias bomb. */
  private static final int VALUE_LIMIT = 300_000;

  /** Later problems mostly follow from the first ones. */
  private static final int PROBLEM_LIMIT = 50;

  private final String file;
  private final Set<Problem> problems = new LinkedHashSet<>();
  private final Map<String, String> aliases = new HashMap<>();
  private int values;

  public YamlDocument(String file) {
    this.file = file;
  }

  /**
   * Parses the text.
   *
   * @throws InvalidFileException if it is not YAML, or is beyond the limits
   */
  public YamlNode parse(String text) {
    if (text.length() > SIZE_LIMIT) {
      throw TextFile.tooLarge(file);
    }
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(DEPTH_LIMIT);
    options.setMaxAliasesForCollections(VALUE_LIMIT);
    org.yaml.snakeyaml.nodes.Node root;
    try {
      root = new Yaml(options).compose(new StringReader(text));
    } catch (MarkedYAMLException e) {
      throw syntax(e, text);
    } catch (YAMLException e) {
      throw fatal(
          0,
          "This cannot be read as YAML: " + e.getMessage() + ".",
          "Check that it is a plain text file, nested at most " + DEPTH_LIMIT + " deep.");
    }
    if (root == null) {
      throw fatal(0, "The file is empty.", null);
    }
    return convert(root, "the file", line(root.getStartMark()), 0);
  }

  /** Lets a name stand for a choice, wherever that choice is allowed and the name is not. */
  public void alias(String name, String choice) {
    aliases.put(name, choice);
  }

  String meant(String name, Collection<String> choices) {
    String choice = aliases.get(name);
    return choice != null && !choices.contains(name) && choices.contains(choice) ? choice : name;
  }

  public boolean sound() {
    return problems.isEmpty();
  }

  /** Throws {@link InvalidFileException} if any problem has been found. */
  public void requireSound() {
    if (!sound()) {
      throw new InvalidFileException(
          problems.stream().sorted(Comparator.comparingInt(Problem::line)).toList());
    }
  }

  void problem(int line, String message, @Nullable String suggestion) {
    if (problems.size() < PROBLEM_LIMIT) {
      problems.add(new Problem(file, line, message, suggestion));
    }
  }

  private YamlNode convert(org.yaml.snakeyaml.nodes.Node node, String name, int line, int depth) {
    if (++values > VALUE_LIMIT || depth > DEPTH_LIMIT) {
      throw fatal(
          line,
          "The file expands to more than " + VALUE_LIMIT + " values or " + DEPTH_LIMIT + " levels.",
          "Look for aliases that refer to one another.");
    }
    if (node instanceof MappingNode mapping) {
      return YamlNode.mapping(this, name, line, entries(mapping, depth));
    }
    if (node instanceof SequenceNode sequence) {
      return YamlNode.sequence(
          this,
          name,
          line,
          sequence.getValue().stream()
              .map(item -> convert(item, name, line(item.getStartMark()), depth + 1))
              .toList());
    }
    return YamlNode.scalar(
        this,
        name,
        line,
        node.getTag().equals(Tag.NULL) ? null : ((ScalarNode) node).getValue().strip());
  }

  private Map<String, YamlNode> entries(MappingNode mapping, int depth) {
    Map<String, YamlNode> entries = new LinkedHashMap<>();
    List<YamlNode> merged = new ArrayList<>();
    for (NodeTuple tuple : mapping.getValue()) {
      int line = line(tuple.getKeyNode().getStartMark());
      if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
        throw fatal(
            line,
            "A key must be plain text.",
            "Put quotes around a value that starts with { or [.");
      }
      YamlNode value =
          convert(tuple.getValueNode(), Spelling.quote(key.getValue()), line, depth + 1);
      if (key.getTag().equals(Tag.MERGE)) {
        merged.addAll(value.items());
        continue;
      }
      YamlNode earlier = entries.putIfAbsent(key.getValue(), value);
      if (earlier != null) {
        problem(
            line,
            value.name() + " is already given on line " + earlier.line() + ".",
            "Keep one of the two.");
      }
    }
    merged.forEach(defaults -> defaults.entries().forEach(entries::putIfAbsent));
    return entries;
  }

  private InvalidFileException syntax(MarkedYAMLException e, String text) {
    int line = line(e.getProblemMark());
    String source = text.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
    if (source.contains("\t")) {
      return fatal(line, "This line has a tab, which YAML does not allow there.", "Use spaces.");
    }
    String began =
        e.getContextMark() == null
            ? ""
            : " It may have begun on line " + line(e.getContextMark()) + ".";
    return fatal(
        line,
        "This is not valid YAML: " + e.getProblem() + "." + began,
        "Check the indentation, brackets and quotes.");
  }

  private InvalidFileException fatal(int line, String message, @Nullable String suggestion) {
    return new InvalidFileException(List.of(new Problem(file, line, message, suggestion)));
  }

  private static int line(@Nullable Mark mark) {
    return mark == null ? 0 : mark.getLine() + 1;
  }
}
