package headroom.server.capacity.safr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import ca.uhn.fhir.rest.param.ParameterUtil;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.capacity.ReportedPlace;
import headroom.profiles.facility.LocationKind;
import headroom.server.capacity.intake.IdentifierMatches;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.RegisteredPart;
import headroom.subscriptions.Store;
import headroom.terminology.Systems;
import java.net.URLEncoder;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Organization;
import org.springframework.stereotype.Component;

/** Finds the one registered facility that a MeasureReport counts. It never picks among several. */
@Component
final class FacilityMatcher {
  private final FacilityDirectory facilities;
  private final Store store;

  FacilityMatcher(FacilityDirectory facilities, Store store) {
    this.facilities = facilities;
    this.store = store;
  }

  /** The id of the facility or, if the report is about one of its parts, of that part. */
  String match(ReportedPlace sent, String field) {
    ReportedPlace place =
        !sent.enclosed() && facilities.isElsewhere(sent.reference()) ? sent.withoutId() : sent;
    return part(place, field).orElseGet(() -> facility(place, field));
  }

  /** A unit's report names its hospital as the reporter, and must not pass for that hospital's. */
  private Optional<String> part(ReportedPlace place, String field) {
    Optional<RegisteredPart> byId =
        Optional.ofNullable(place.enclosed() ? null : place.id()).flatMap(facilities.parts()::find);
    if (byId.isPresent()) {
      return byId.map(RegisteredPart::id);
    }
    List<Identifier> unheld =
        place.own().stream()
            .filter(
                each -> facilities.findByIdentifier(each.getSystem(), each.getValue()).isEmpty())
            .toList();
    List<String> found =
        unheld.stream()
            .flatMap(each -> facilities.parts().findByIdentifier(each).stream())
            .map(RegisteredPart::id)
            .distinct()
            .toList();
    if (found.size() > 1) {
      throw new InvalidResourceException(
          field,
          "the identifiers fit each of " + found + "; give the Location one that is its own");
    }
    Location sent = place.location();
    if (found.isEmpty()
        && sent != null
        && (EnumSet.of(LocationKind.UNIT, LocationKind.BED).contains(LocationKind.alone(sent))
            || (sent.hasPartOf()
                && !LocationKind.standsAlone(sent)
                && unheld.size() == place.own().size()
                && facilities.find(Objects.toString(place.id(), "")).isEmpty()))) {
      throw new InvalidResourceException(
          field,
          "this is a part of a hospital, and none is stored with its identifiers; store it as a Location with partOf and an identifier, or send the hospital's total");
    }
    return found.stream().findFirst();
  }

  /** The most specific clue that matches decides; the others only choose among campuses. */
  private String facility(ReportedPlace place, String field) {
    Set<String> own = holders(place.own(), field);
    if (own.isEmpty() && place.own().stream().anyMatch(id -> Systems.NHSN.equals(id.getSystem()))) {
      // It has an NHSN id of its own, so it is not the facility of whoever reports for it.
      throw unknown(place, field);
    }
    Set<String> byId = new TreeSet<>();
    Optional.ofNullable(place.id())
        .flatMap(facilities::find)
        .ifPresent(found -> byId.add(found.id()));
    if (!place.enclosed() && !own.isEmpty() && !own.containsAll(byId)) {
      throw new InvalidResourceException(
          field,
          "it refers to %s, but its identifier belongs to %s; give one facility"
              .formatted(byId, own));
    }
    Set<String> byOperator = holders(place.operator(), field);
    if (byOperator.isEmpty() && own.size() != 1) {
      byOperator = runBy(place.operator());
    }
    // An enclosed Location's id is the sender's, and may equal another facility's by chance.
    boolean idIsEnough = !place.enclosed() || (place.own().isEmpty() && place.operator().isEmpty());
    Set<String> found = new TreeSet<>(own);
    if (found.isEmpty() && idIsEnough) {
      found.addAll(byId);
    }
    if (found.isEmpty()) {
      found.addAll(byOperator);
    }
    for (Set<String> clue : List.of(byOperator, byId)) {
      if (found.stream().anyMatch(clue::contains)) {
        found.retainAll(clue);
      }
    }
    if (own.isEmpty()) {
      found.removeIf(facility -> hasAnotherCcn(facility, place));
    }
    if (found.isEmpty()) {
      throw unknown(place, field);
    }
    if (found.size() > 1) {
      throw new InvalidResourceException(
          field,
          "the identifiers fit each of " + found + "; give the Location one that is its own");
    }
    return found.iterator().next();
  }

  /** A system's head office may report for a hospital that is not registered yet. */
  private boolean hasAnotherCcn(String facility, ReportedPlace place) {
    Predicate<Identifier> ccn = identifier -> Systems.CCN.equals(identifier.getSystem());
    return place.own().stream().anyMatch(ccn)
        && store
            .read(Location.class, facility)
            .filter(location -> location.getIdentifier().stream().anyMatch(ccn))
            .isPresent();
  }

  /** The facilities that have every one of these identifiers that any facility has. */
  private Set<String> holders(List<Identifier> identifiers, String field) {
    var common = new IdentifierMatches();
    for (Identifier identifier : identifiers) {
      List<String> holders =
          facilities.findByIdentifier(identifier.getSystem(), identifier.getValue()).stream()
              .map(RegisteredFacility::id)
              .toList();
      if (!common.narrow(holders)) {
        throw new InvalidResourceException(
            field,
            "%s belongs to %s, but the other identifiers to %s; send those of one facility"
                .formatted(token(identifier), holders, common.ids()));
      }
    }
    return common.ids();
  }

  /** The facilities of a stored Organization, for one that was registered with the identifiers. */
  private Set<String> runBy(List<Identifier> identifiers) {
    Set<String> found = new TreeSet<>();
    for (Identifier identifier : identifiers) {
      String token =
          ParameterUtil.escape(Objects.toString(identifier.getSystem(), ""))
              + "|"
              + ParameterUtil.escape(identifier.getValue());
      for (Organization organization :
          store.search(Organization.class, "identifier=" + URLEncoder.encode(token, UTF_8))) {
        store
            .search(Location.class, "organization=Organization/" + organization.getIdPart())
            .forEach(location -> found.add(location.getIdPart()));
      }
    }
    found.removeIf(id -> facilities.find(id).isEmpty());
    return found;
  }

  private static InvalidResourceException unknown(ReportedPlace place, String field) {
    String tried =
        Stream.concat(
                Stream.concat(place.own().stream(), place.operator().stream())
                    .map(FacilityMatcher::token),
                Stream.ofNullable(place.enclosed() ? null : place.id()).map(id -> "Location/" + id))
            .distinct()
            .collect(joining(", "));
    if (tried.isEmpty()) {
      return new InvalidResourceException(
          field, "name the facility, as Location/<id> or by NHSN id, CCN or NPI");
    }
    return new InvalidResourceException(
        field,
        "unknown facility: none is registered as "
            + tried
            + "; an admin or the health department registers one with PUT Location/<id> and its"
            + " identifiers, or with 'headroom import facilities'");
  }

  private static String token(Identifier identifier) {
    return Objects.toString(identifier.getSystem(), "") + "|" + identifier.getValue();
  }
}
