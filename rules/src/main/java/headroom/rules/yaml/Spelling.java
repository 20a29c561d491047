package headroom.rules.yaml;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Helps with a word that is not among those allowed. */
public final class Spelling {
  /** A longer list of choices would bury the message. */
  private static final int LISTED = 20;

  /** Longer than any id, so only stray text is cut short. */
  private static final int QUOTED = 70;

  private Spelling() {}

  /**
   * A sentence that offers the closest choice if there is a close one, and otherwise lists them.
   */
  public static String suggest(String word, Collection<String> choices) {
    if (choices.isEmpty()) {
      return "None is defined.";
    }
    String typed = plain(shorten(word));
    String closest =
        Collections.min(choices, Comparator.comparingInt(choice -> distance(typed, plain(choice))));
    if (distance(typed, plain(closest)) <= Math.max(1, typed.length() / 3)) {
      return "Did you mean " + quote(closest) + "?";
    }
    String listed = choices.stream().limit(LISTED).collect(Collectors.joining(", "));
    return "Use one of: " + listed + (choices.size() > LISTED ? ", ..." : ".");
  }

  public static String quote(String word) {
    return "'" + shorten(word) + "'";
  }

  private static String plain(String word) {
    return word.toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }

  private static String shorten(String word) {
    return word.length() > QUOTED ? word.substring(0, QUOTED) + "..." : word;
  }

  /** The edit distance, in which swapping two neighbouring letters is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
