package headroom.server.conformance;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import org.springframework.util.StringUtils;

/** Names for generated definitions. */
final class DefinitionNames {
  private DefinitionNames() {}

  /** Turns an id such as {@code north-status} into {@code NorthStatus}. */
  static String computable(String id) {
    return Arrays.stream(id.split("[^A-Za-z0-9]+")).map(StringUtils::capitalize).collect(joining());
  }
}
