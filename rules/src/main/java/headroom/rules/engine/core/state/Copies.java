package headroom.rules.engine.core.state;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Changed copies of immutable collections, which keep their order. */
public final class Copies {
  private Copies() {}

  public static <T> List<T> added(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }

  public static <T> List<T> removed(List<T> list, Predicate<T> unwanted) {
    return list.stream().filter(unwanted.negate()).toList();
  }

  public static <K, V> Map<K, V> put(Map<K, V> map, K key, V value) {
    return putAll(map, Map.of(key, value));
  }

  public static <K, V> Map<K, V> putAll(Map<K, V> map, Map<K, V> more) {
    Map<K, V> copy = new LinkedHashMap<>(map);
    copy.putAll(more);
    return Collections.unmodifiableMap(copy);
  }
}
