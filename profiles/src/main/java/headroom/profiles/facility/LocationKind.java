package headroom.profiles.facility;

import headroom.profiles.PlanMark;
import headroom.terminology.Systems;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;

/** What a Location stands for. Only a facility is counted, listed, routed to or put in a plan. */
public enum LocationKind {
  FACILITY,
  /** An ED, a ward or any other part of a hospital that can have counts. */
  UNIT,
  /** A bed or a room. */
  BED,
  /** A home, a vehicle, an area, or a kind of place. */
  OTHER;

  private static final Set<String> WARDS = Set.of("wi", "wa", "lvl", "co");
  private static final Set<String> BEDS = Set.of("ro", "bd");
  private static final Set<String> OTHER_SHAPES = Set.of("ve", "ho", "ca", "rd", "jdn");
  private static final Set<String> OTHER_ROLES = Set.of("AMB", "PTRES", "ACC");
  private static final Set<String> EMERGENCY_ROLES = Set.of("ER", "ETU");

  /** The closed state of a bed or a unit, in HL7 v2 table 0116. */
  private static final String CLOSED = "C";

  /**
   * Sorts a Location.
   *
   * @param inside whether it is {@code partOf} a facility, or a unit or a room
   * @param isShared whether the facility around it has this identifier too
   */
  public static LocationKind of(Location location, boolean inside, Predicate<Identifier> isShared) {
    if (PlanMark.of(location).isPresent()) {
      return FACILITY;
    }
    if (location.getMode() == Location.LocationMode.KIND
        || hasShape(location, OTHER_SHAPES)
        || hasRole(location, OTHER_ROLES)) {
      return OTHER;
    }
    if (hasShape(location, BEDS)) {
      return isEmergency(location) && !hasShape(location, Set.of("bd"))
          ? (inside ? UNIT : FACILITY)
          : BED;
    }
    if (hasShape(location, WARDS)) {
      return UNIT;
    }
    if (hasShape(location, Set.of("area"))) {
      return inside ? UNIT : OTHER;
    }
    return inside && !isHospital(location, isShared) ? UNIT : FACILITY;
  }

  /** What it is if it is part of nothing. */
  public static LocationKind alone(Location location) {
    return of(location, false, identifier -> false);
  }

  /** Whether it would be a facility even as {@code partOf} another, as a campus is. */
  public static boolean standsAlone(Location location) {
    return of(location, true, identifier -> false) == FACILITY;
  }

  public static boolean isEmergency(Location location) {
    return hasRole(location, EMERGENCY_ROLES);
  }

  /** Whether a part is in use. */
  public static boolean isOpen(Location location) {
    return location.getStatus() != Location.LocationStatus.INACTIVE
        && location.getStatus() != Location.LocationStatus.SUSPENDED
        && !(location.hasOperationalStatus()
            && CLOSED.equals(location.getOperationalStatus().getCode()));
  }

  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static boolean isHospital(Location location, Predicate<Identifier> isShared) {
    return hasShape(location, Set.of("si"))
        || hasRole(location, Set.of("HOSP"))
        || location.getIdentifier().stream()
            .anyMatch(
                identifier ->
                    (Systems.NHSN.equals(identifier.getSystem())
                            || Systems.CCN.equals(identifier.getSystem()))
                        && identifier.hasValue()
                        && !isShared.test(identifier));
  }

  private static boolean hasShape(Location location, Set<String> codes) {
    return location.hasPhysicalType()
        && has(location.getPhysicalType(), Systems.PHYSICAL_TYPE, codes);
  }

  private static boolean hasRole(Location location, Set<String> codes) {
    return location.getType().stream().anyMatch(type -> has(type, Systems.ROLE_CODE, codes));
  }

  private static boolean has(CodeableConcept concept, String system, Set<String> codes) {
    return concept.getCoding().stream()
        .anyMatch(
            coding ->
                coding.getCode() != null
                    && codes.contains(coding.getCode())
                    && (!coding.hasSystem() || system.equals(coding.getSystem())));
  }
}
