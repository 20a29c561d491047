package headroom.rules.language;

import headroom.rules.plan.Plan;
import java.util.List;

/** Says a plan's rules in plain words. */
public final class PlainWords {
  private PlainWords() {}

  /**
   * One rule: the heading it belongs under, the id that refusals and effects give, and its text.
   */
  public record Rule(String section, String id, String text) {}

  public static List<Rule> of(Plan plan) {
    throw new UnsupportedOperationException();
  }
}
