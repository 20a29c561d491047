package headroom.server.storage.search;

import headroom.profiles.InvalidResourceException;
import headroom.rules.values.Position;
import java.util.Map;

/** A circle on the map, written as FHIR's {@code near} search parameter. */
public record SearchCircle(Position centre, double kilometres) {
  /** The mean radius, as in {@link Position#kilometresTo}. */
  private static final double EARTH_RADIUS_KM = 6371.0088;

  private static final double MILE = 1.609344;
  private static final Map<String, Double> KILOMETRES_IN =
      Map.of("", 1.0, "km", 1.0, "m", 0.001, "mi", MILE, "[mi_i]", MILE, "[mi_us]", MILE);

  /** Without a distance, the circle holds the whole earth and only gives the order. */
  public static SearchCircle parse(String text) {
    String[] parts = text.split("\\|", -1);
    if (parts.length < 2 || parts.length > 4) {
      throw invalid();
    }
    Double unit = KILOMETRES_IN.get(parts.length == 4 ? parts[3].strip() : "");
    try {
      var centre = new Position(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
      double distance =
          parts.length == 2 || parts[2].isBlank()
              ? Double.POSITIVE_INFINITY
              : Double.parseDouble(parts[2]);
      if (unit != null && centre.onEarth() && distance >= 0) {
        return new SearchCircle(centre, distance * unit);
      }
    } catch (NumberFormatException e) {
      throw invalid();
    }
    throw invalid();
  }

  private static InvalidResourceException invalid() {
    return new InvalidResourceException(
        "near", "give latitude|longitude|distance|km or mi, such as 41.82|-71.41|50|km");
  }

  /** The SQL for the great-circle distance from the centre to a row of HAPI's coordinates. */
  String kilometresTo(Bindings bindings, String row) {
    String latitude = bindings.of(centre.latitude());
    String north = "sin(radians(" + row + ".sp_latitude - " + latitude + ") / 2) ^ 2";
    String east =
        "sin(radians(" + row + ".sp_longitude - " + bindings.of(centre.longitude()) + ") / 2) ^ 2";
    String shrink = "cos(radians(" + latitude + ")) * cos(radians(" + row + ".sp_latitude))";
    return 2 * EARTH_RADIUS_KM
        + " * asin(least(1, sqrt("
        + north
        + " + "
        + shrink
        + " * "
        + east
        + ")))";
  }
}
