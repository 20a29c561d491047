package headroom.rules.language;

import java.util.StringJoiner;

/** Builds a paragraph, ending each sentence with a full stop. */
final class Sentences {
  private final StringJoiner text = new StringJoiner(" ");

  Sentences add(String sentence) {
    text.add(sentence.endsWith(".") ? sentence : sentence + ".");
    return this;
  }

  Sentences addIf(boolean condition, String sentence) {
    return condition ? add(sentence) : this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
