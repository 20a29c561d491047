package headroom.profiles.run;

import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.terminology.Canonical;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterLocationComponent;
import org.hl7.fhir.r4.model.Location;

/**
 * Where a run starts.
 *
 * @param roadMinutes the driving times that the sender knows, by facility
 */
public record RunScene(double latitude, double longitude, Map<String, Integer> roadMinutes) {
  /** How errors name the scene's position. */
  public static final String FIELD = "Encounter.contained.position";

  /** No ambulance drives longer than a day. */
  private static final int LONGEST_DRIVE = 24 * 60;

  /** The scene, if the run contains a Location. */
  public static Optional<RunScene> of(Encounter run, FacilityIds facilities) {
    return location(run)
        .map(
            place -> {
              var position = place.getPosition();
              if (position.getLatitude() == null
                  || position.getLongitude() == null
                  || Math.abs(position.getLatitude().doubleValue()) > 90
                  || Math.abs(position.getLongitude().doubleValue()) > 180) {
                throw new InvalidResourceException(
                    FIELD,
                    "give the scene a latitude from -90 to 90 and a longitude from -180 to 180");
              }
              return new RunScene(
                  position.getLatitude().doubleValue(),
                  position.getLongitude().doubleValue(),
                  roadMinutes(run, facilities));
            });
  }

  /** The scene of a run that asks for a destination. */
  public static RunScene required(Encounter run, FacilityIds facilities) {
    return of(run, facilities)
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    FIELD,
                    "give the scene as one contained Location with a position, and refer to it from Encounter.location"));
  }

  /** Moves a run's scene. The road times that were known from the old one are dropped. */
  public static void move(Encounter run, BigDecimal latitude, BigDecimal longitude) {
    location(run)
        .ifPresent(
            place ->
                place.setPosition(
                    new Location.LocationPositionComponent()
                        .setLatitude(latitude)
                        .setLongitude(longitude)));
    run.getExtension()
        .removeIf(extension -> Canonical.structure("road-time").equals(extension.getUrl()));
  }

  static Optional<Location> location(Encounter run) {
    return RunEncounter.contained(
        run,
        Location.class,
        run.getLocation().stream().map(EncounterLocationComponent::getLocation).toList());
  }

  private static Map<String, Integer> roadMinutes(Encounter run, FacilityIds facilities) {
    Map<String, Integer> minutes = new TreeMap<>();
    for (NamedValues road :
        RunEncounter.extensions(run).groups("road-time", "facility", "minutes")) {
      String facility = road.required("facility", road.facility("facility", facilities));
      if (minutes.put(facility, road.required("minutes", road.whole("minutes", 0, LONGEST_DRIVE)))
          != null) {
        throw new InvalidResourceException(
            road.field("facility"), "give one road time for " + facility);
      }
    }
    return minutes;
  }
}
