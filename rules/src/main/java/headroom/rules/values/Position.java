package headroom.rules.values;

/** A point on the earth, in WGS 84 degrees. */
public record Position(double latitude, double longitude) {
  private static final double EARTH_RADIUS_KM = 6371.0088;

  /** Whether both coordinates are within their ranges. */
  public boolean onEarth() {
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  }

  /** The great-circle distance. */
  public double kilometresTo(Position other) {
    double north = Math.sin(Math.toRadians(other.latitude - latitude) / 2);
    double east = Math.sin(Math.toRadians(other.longitude - longitude) / 2);
    double shrink = Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(other.latitude));
    double chord = Math.sqrt(north * north + shrink * east * east);
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, chord));
  }
}
