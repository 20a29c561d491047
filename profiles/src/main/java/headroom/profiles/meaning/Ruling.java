package headroom.profiles.meaning;

import java.util.List;
import java.util.function.Predicate;

/**
 * What becomes of some elements.
 *
 * @param elements their paths below the resource, without {@code [x]}
 * @param words the line in the manual and, if the ruling is raised, the message
 * @param when the values for which {@link ElementCheck} raises it
 * @param unlessKept whether it is not raised for a value that the stored resource has taken over
 */
public record Ruling(
    List<String> elements, Fate fate, String words, Predicate<SentValue> when, boolean unlessKept) {
  /** The four things that can become of an element. */
  public enum Fate {
    HONOURED,
    REFUSED,
    WARNED_OF,
    NO_MEANING
  }

  static Ruling honoured(String elements, String words) {
    return of(elements, Fate.HONOURED, words).when(sent -> false);
  }

  static Ruling noMeaning(String elements) {
    return of(elements, Fate.NO_MEANING, "").when(sent -> false);
  }

  static Ruling warned(String elements, String words) {
    return of(elements, Fate.WARNED_OF, words);
  }

  static Ruling refused(String elements, String words) {
    return of(elements, Fate.REFUSED, words);
  }

  private static Ruling of(String elements, Fate fate, String words) {
    return new Ruling(List.of(elements.split(" ", -1)), fate, words, sent -> true, false);
  }

  /** Narrows it to the values that pass the test too. */
  Ruling when(Predicate<SentValue> test) {
    return new Ruling(elements, fate, words, when.and(test), unlessKept);
  }

  <T> Ruling when(Class<T> type, Predicate<T> test) {
    return when(sent -> type.isInstance(sent.value()) && test.test(type.cast(sent.value())));
  }

  /** Leaves it to the code that stores the resource, which needs stored data to tell. */
  Ruling raisedByWriter() {
    return when(sent -> false);
  }

  Ruling exceptIfKept() {
    return new Ruling(elements, fate, words, when, true);
  }
}
