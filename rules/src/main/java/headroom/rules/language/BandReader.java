package headroom.rules.language;

import headroom.rules.plan.Band;
import headroom.rules.plan.FacilitySet;
import headroom.rules.yaml.YamlNode;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads ranges of a figure, and numbers of facilities. */
final class BandReader {
  /** The age at which the server, by default, calls a count stale. */
  static final Duration FRESH_FOR = Duration.ofHours(4);

  private static final String KEYS = "figure percent-of from below waiting-over fresh-for";
  private static final Pattern SHARE = Pattern.compile("(\\d{1,3}) ?%");

  private BandReader() {}

  /** {@code moreKeys} may stand beside the band's own. */
  static Band band(YamlNode node, @Nullable Duration freshFor, String... moreKeys) {
    node.keys(String.join(" ", KEYS, String.join(" ", moreKeys)).strip());
    int from = node.get("from").or(0, value -> value.integer(0, 1_000_000));
    String figure = PlanNames.id(node.get("figure"));
    if (node.get("waiting-over").present() && !figure.equals(Band.WAITING)) {
      node.get("waiting-over")
          .problem(
              "Only " + Band.WAITING + " can be counted by its wait.",
              "Leave it out, or use that figure.");
    }
    return new Band(
        figure,
        node.get("percent-of").optional(PlanNames::id),
        from,
        node.get("below").optional(value -> value.integer(from + 1, 1_000_001)),
        node.get("waiting-over").optional(YamlNode::duration),
        node.get("fresh-for").present() ? node.get("fresh-for").duration() : freshFor);
  }

  /**
   * The fewest of some facilities that make a number, a share such as {@code 80%}, or {@code all}.
   */
  static int atLeast(YamlNode node, FacilitySet among) {
    int size = among.ids().size();
    Matcher share = SHARE.matcher(node.text());
    if (share.matches()) {
      return Math.max(1, (Integer.parseInt(share.group(1)) * size + 99) / 100);
    }
    return node.text().equals("all") ? size : node.integer(1, 10_000);
  }

  /** The fewest of some facilities that are more than a number or a share. */
  static int moreThan(YamlNode node, FacilitySet among) {
    Matcher share = SHARE.matcher(node.text());
    return 1
        + (share.matches()
            ? Integer.parseInt(share.group(1)) * among.ids().size() / 100
            : node.integer(0, 10_000));
  }
}
