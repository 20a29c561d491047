package headroom.profiles.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.terminology.Canonical;
import java.math.BigDecimal;
import java.util.List;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Location;
import org.jspecify.annotations.Nullable;

/** The fast check of a facility's Location, and the parts of it that only the server writes. */
public final class FacilityProfile {
  public static final String URL = Canonical.structure("facility");

  private static final List<String> SERVER_OWNED =
      List.of(StatusExtension.URL, PlanMark.URL, PlanMark.GROUP_URL);

  private FacilityProfile() {}

  public static void check(Location location) {
    if (!location.hasName()) {
      throw new InvalidResourceException("Location.name", "give the facility's name");
    }
    if (location.hasPosition()) {
      checkDegrees(location.getPosition().getLatitude(), 90, "Location.position.latitude");
      checkDegrees(location.getPosition().getLongitude(), 180, "Location.position.longitude");
    }
    for (int i = 0; i < location.getIdentifier().size(); i++) {
      if (!location.getIdentifier().get(i).hasValue()) {
        throw new InvalidResourceException(
            "Location.identifier[" + i + "].value", "give the identifier's value");
      }
    }
  }

  private static void checkDegrees(@Nullable BigDecimal degrees, int limit, String field) {
    if (degrees == null || degrees.abs().doubleValue() > limit) {
      throw new InvalidResourceException(
          field, "give decimal degrees between -" + limit + " and " + limit);
    }
  }

  /**
   * Carries what the server owns over to a client's new version. The client may leave those parts
   * out or repeat them, but not change them.
   */
  public static void keepServerOwned(Location current, Location next) {
    for (String url : SERVER_OWNED) {
      List<Extension> kept = current.getExtensionsByUrl(url);
      List<Extension> sent = next.getExtensionsByUrl(url);
      if (!sent.isEmpty() && !Base.compareDeep(kept, sent, true)) {
        throw new InvalidResourceException(
            "Location.extension('" + url + "')",
            "only the server writes this; leave it out, and change a status by posting a declaration");
      }
      next.getExtension().removeIf(extension -> url.equals(extension.getUrl()));
      kept.forEach(extension -> next.addExtension(extension.copy()));
    }
    if (PlanMark.of(current).isPresent()) {
      keepPlanned(current, next);
    }
  }

  /** The engine routes by the plan's position and knows nothing of a Location's own status. */
  private static void keepPlanned(Location current, Location next) {
    if (next.hasPosition() && !samePlace(current.getPosition(), next.getPosition())) {
      throw new InvalidResourceException(
          "Location.position",
          "this facility's position comes from its plan; change it there and load the plan again");
    }
    if (next.hasStatus() && next.getStatus() != current.getStatus()) {
      throw new InvalidResourceException(
          "Location.status",
          "this facility is in a plan; declare a status for it, or load the plan without it");
    }
    next.setPosition(current.getPosition().copy()).setStatus(current.getStatus());
  }

  private static boolean samePlace(
      Location.LocationPositionComponent one, Location.LocationPositionComponent other) {
    return one.hasLatitude()
        && other.hasLatitude()
        && other.hasLongitude()
        && one.getLatitude().compareTo(other.getLatitude()) == 0
        && one.getLongitude().compareTo(other.getLongitude()) == 0;
  }
}
