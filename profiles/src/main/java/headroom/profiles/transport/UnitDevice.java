package headroom.profiles.transport;

import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.profiles.Parts;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/**
 * What a Device says about a unit.
 *
 * @param provider a facility's id, or any other provider's name
 * @param crew the logins that see the unit and its missions
 */
public record UnitDevice(
    String kind,
    @Nullable String provider,
    boolean dedicated,
    @Nullable Integer seats,
    @Nullable String careLevel,
    @Nullable Integer minutesAway,
    @Nullable Double latitude,
    @Nullable Double longitude,
    List<String> crew) {
  public static final String KINDS = Canonical.codeSystem("unit-kind");

  /** The extension that only the server writes. */
  public static final String STATE = Canonical.structure("unit-state");

  private static final List<String> EXTENSIONS =
      List.of("dedicated", "seats", "care-level", "minutes-away", "position", "crew", "unit-state");
  private static final Map<String, Double> DEGREES = Map.of("deg", 1.0);

  /** Reads and checks a unit. */
  public static UnitDevice of(Device device, FacilityIds facilities) {
    NamedValues named = NamedValues.ofExtensions(device, EXTENSIONS);
    List<NamedValues> positions = named.groups("position", "latitude", "longitude");
    if (positions.size() > 1) {
      throw new InvalidResourceException(named.field("position"), "give it once");
    }
    NamedValues position = positions.isEmpty() ? null : positions.get(0);
    return new UnitDevice(
        device.getType().getCoding().stream()
            .filter(
                coding ->
                    coding.hasCode() && (!coding.hasSystem() || KINDS.equals(coding.getSystem())))
            .map(Coding::getCode)
            .findFirst()
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "Device.type", "only transport units are kept; give a code of " + KINDS)),
        provider(device.getOwner(), facilities),
        named.flag("dedicated"),
        named.whole("seats", 1, TransportRequest.MOST_PATIENTS),
        named.code("care-level"),
        named.whole("minutes-away", 0, TransportRequest.LONGEST_WAIT),
        position == null
            ? null
            : position.required("latitude", position.measure("latitude", DEGREES, -90, 90)),
        position == null
            ? null
            : position.required("longitude", position.measure("longitude", DEGREES, -180, 180)),
        crew(device));
  }

  /** Gives a unit a position in place of its former whereabouts. */
  public static void place(Device device, double latitude, double longitude) {
    device
        .getExtension()
        .removeIf(
            extension ->
                Stream.of("minutes-away", "position")
                    .map(Canonical::structure)
                    .anyMatch(url -> url.equals(extension.getUrl())));
    Parts.of(device.addExtension().setUrl(Canonical.structure("position")))
        .add("latitude", new DecimalType(latitude))
        .add("longitude", new DecimalType(longitude));
  }

  public static List<String> crew(Device device) {
    return NamedValues.ofExtensions(device, EXTENSIONS).logins("crew");
  }

  /** What people call the unit: its name, or else its identifier, or else its id. */
  public static String name(Device device) {
    return Stream.concat(
            device.getDeviceName().stream().map(name -> name.getName()),
            device.getIdentifier().stream().map(Identifier::getValue))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(Objects.toString(device.getIdPart(), ""));
  }

  /** A facility's Organization has the facility's id, and the reference is rewritten to it. */
  private static @Nullable String provider(Reference owner, FacilityIds facilities) {
    if (!owner.hasReference() && !owner.hasIdentifier()) {
      return owner.hasDisplay() ? owner.getDisplay().strip() : null;
    }
    Reference place = owner.copy();
    if (place.hasReference()) {
      place.setReference(place.getReference().replace("Organization/", "Location/"));
    }
    String facility = facilities.of(place, "Device.owner");
    owner.setReference("Organization/" + facility);
    return facility;
  }
}
