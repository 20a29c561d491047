package headroom.server.capacity.facility;

import com.google.common.base.Suppliers;
import headroom.profiles.facility.StatedCapability;
import headroom.rules.language.RegisteredSite;
import headroom.rules.values.Position;
import headroom.server.storage.StoredLocations;
import headroom.terminology.Systems;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Location;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Gives facilities in the form in which plans look them up. */
@Component
public final class RegisteredSites {
  /** The system of each kind of number that a plan can give. */
  public static final Map<String, String> IDENTIFIER_SYSTEMS =
      Map.of("ccn", Systems.CCN, "npi", Systems.NPI, "nhsn", Systems.NHSN);

  private final JdbcClient jdbc;

  public RegisteredSites(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** Every registered facility, read once, when first asked for. */
  public Supplier<List<RegisteredSite>> snapshot() {
    return Suppliers.memoize(
        () -> StoredLocations.all(jdbc).stream().map(RegisteredSites::of).toList());
  }

  public static RegisteredSite of(Location location) {
    Map<String, String> numbers = new HashMap<>();
    IDENTIFIER_SYSTEMS.forEach(
        (kind, system) ->
            location.getIdentifier().stream()
                .filter(identifier -> system.equals(identifier.getSystem()))
                .findFirst()
                .ifPresent(identifier -> numbers.put(kind, identifier.getValue())));
    List<StatedCapability> stated = StatedCapability.of(location);
    List<String> can =
        stated.stream()
            .filter(each -> !each.assumed())
            .map(StatedCapability::code)
            .distinct()
            .toList();
    Address address = location.getAddress();
    return new RegisteredSite(
        location.getIdPart(),
        location.getName(),
        location.getStatus() != Location.LocationStatus.INACTIVE,
        location.hasPosition()
            ? new Position(
                location.getPosition().getLatitude().doubleValue(),
                location.getPosition().getLongitude().doubleValue())
            : null,
        address.getCity(),
        address.getDistrict(),
        address.getState(),
        numbers,
        can,
        stated.stream()
            .map(StatedCapability::code)
            .filter(code -> !can.contains(code))
            .distinct()
            .toList(),
        location.getType().stream()
            .filter(type -> type.hasText() && !type.hasCoding())
            .map(CodeableConcept::getText)
            .findFirst()
            .orElse(null));
  }
}
