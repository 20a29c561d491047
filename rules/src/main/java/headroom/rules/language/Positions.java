package headroom.rules.language;

import headroom.rules.values.Position;
import headroom.rules.yaml.YamlNode;
import java.util.List;

/** Reads a latitude and a longitude. */
public final class Positions {
  private Positions() {}

  public static Position read(YamlNode node) {
    List<YamlNode> parts = node.items();
    if (parts.size() != 2) {
      node.problem(
          node.name() + " needs a latitude and a longitude.", "Write it as [39.9609, -82.9910].");
      return new Position(0, 0);
    }
    return new Position(parts.get(0).number(-90, 90), parts.get(1).number(-180, 180));
  }
}
