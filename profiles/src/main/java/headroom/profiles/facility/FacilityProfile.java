package headroom.profiles.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.terminology.Canonical;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.jspecify.annotations.Nullable;

/** The fast check of a facility's Location, and the parts of it that only the server writes. */
public final class FacilityProfile {
  public static final String URL = Canonical.structure("facility");

  /** The extension with the number of beds that a facility is licensed for. */
  public static final String LICENSED_BEDS = Canonical.structure("licensed-beds");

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
    List<Extension> beds = location.getExtensionsByUrl(LICENSED_BEDS);
    if (beds.size() > 1
        || beds.stream()
            .anyMatch(
                each ->
                    !(each.getValue() instanceof IntegerType number
                        && number.hasValue()
                        && number.getValue() >= 0))) {
      throw new InvalidResourceException(
          "Location.extension('" + LICENSED_BEDS + "')",
          "give it once, with a valueInteger of zero or more");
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

  /**
   * Gives a client's new version, which has the server's other parts already, its capabilities.
   *
   * @return a warning for whatever the client said of them that plays no part
   */
  public static List<String> settleCapabilities(Location current, Location next) {
    List<Extension> sent = next.getExtensionsByUrl(FacilityCapabilities.URL);
    List<Extension> before = current.getExtensionsByUrl(FacilityCapabilities.URL);
    FacilityCapabilities.showStated(next);
    Optional<String> plan = PlanMark.of(next);
    if (plan.isPresent()) {
      next.getExtension()
          .removeIf(extension -> FacilityCapabilities.URL.equals(extension.getUrl()));
      before.forEach(extension -> next.addExtension(extension.copy()));
    }
    List<String> warnings = new ArrayList<>();
    if (!sent.isEmpty()
        && !Base.compareDeep(sent, before, true)
        && !Base.compareDeep(sent, next.getExtensionsByUrl(FacilityCapabilities.URL), true)) {
      warnings.add(
          "The capability extensions that were sent play no part, since the server writes those; "
              + plan.map(id -> "change them in the plan " + id)
                  .orElse("send each as " + StatedCapability.URL)
              + ".");
    }
    List<String> overruled = FacilityCapabilities.overruled(next);
    if (!overruled.isEmpty()) {
      warnings.add(
          "What is stated of %s plays no part while this facility is in the plan %s, which alone says what it can treat; add it there and load the plan again."
              .formatted(String.join(", ", overruled), plan.orElseThrow()));
    }
    return warnings;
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
