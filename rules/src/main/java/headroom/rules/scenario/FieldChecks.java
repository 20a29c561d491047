package headroom.rules.scenario;

import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks the fields of one thing that an expectation lists, and no others. */
final class FieldChecks<T> {
  private final YamlNode node;
  private final String what;
  private final List<Consumer<T>> checks = new ArrayList<>();

  FieldChecks(YamlNode node, String what) {
    this.node = node;
    this.what = what;
  }

  /** A field that is written as text, or as {@code none} or nothing when it is absent. */
  FieldChecks<T> text(String key, Function<T, @Nullable Object> found) {
    return field(key, value -> value.or("none", YamlNode::text), found);
  }

  /** A field that is a list in any order. */
  FieldChecks<T> set(String key, Function<T, Collection<String>> found) {
    return field(
        key,
        value -> new TreeSet<>(value.list(YamlNode::text)),
        thing -> new TreeSet<>(found.apply(thing)));
  }

  FieldChecks<T> field(
      String key, Function<YamlNode, Object> expected, Function<T, @Nullable Object> found) {
    if (node.entries().containsKey(key)) {
      Object value = expected.apply(node.get(key));
      checks.add(thing -> Mismatch.check(what + " " + key, value, found.apply(thing)));
    }
    return this;
  }

  /** A field that maps names to values, of which only the listed ones are checked. */
  FieldChecks<T> some(String key, Function<T, Map<String, ?>> found) {
    StepValues.map(node.get(key), value -> value.or("none", YamlNode::text))
        .forEach(
            (name, value) ->
                checks.add(
                    thing ->
                        Mismatch.check(
                            what + " " + key + " " + name, value, found.apply(thing).get(name))));
    return this;
  }

  Consumer<ScenarioRun> of(Function<ScenarioRun, Optional<T>> lookUp) {
    return session -> {
      T thing = lookUp.apply(session).orElseThrow(() -> new Mismatch(what, "there is none"));
      checks.forEach(check -> check.accept(thing));
    };
  }
}
