package headroom.server.login.gate;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The settings under {@code headroom.map}. They stand here because they widen the content security
 * policy.
 *
 * @param tiles the address of the map's tiles, with {z}, {x} and {y}; with none, nothing is fetched
 *     from elsewhere
 * @param credit the words that the tiles' owner asks to have shown
 */
@ConfigurationProperties("headroom.map")
public record MapSettings(@Nullable String tiles, @Nullable String credit) {
  private static final Pattern ADDRESS =
      Pattern.compile("(https?://[A-Za-z0-9.-]+(?::\\d+)?)/[^\\s{}]*(?:\\{[zxy]}[^\\s{}]*){3}");

  public MapSettings {
    if (tiles != null
        && (!ADDRESS.matcher(tiles).matches()
            || !Stream.of("{z}", "{x}", "{y}").allMatch(tiles::contains))) {
      throw new IllegalArgumentException(
          "tiles must be an address on one host, such as https://tiles.example.org/{z}/{x}/{y}.png");
    }
  }

  /** Where pages may load images from. */
  String imageSources() {
    return "'self' data:" + (tiles == null ? "" : ADDRESS.matcher(tiles).replaceFirst(" $1"));
  }
}
