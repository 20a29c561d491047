package headroom.subscriptions;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.facility.FacilityCapabilities;
import headroom.profiles.facility.StatusExtension;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The directory of facilities: a table kept in step with the stored Locations. */
public final class FacilityDirectory implements ChangeListener {
  private static final String COLUMNS =
      "select id, name, state, plan, groups, active, capabilities, assumed from facility ";
  private static final String HOW_TO_REGISTER =
      "; an admin or the health department registers one with PUT Location/<id> and its identifiers";
  private static final Pattern LITERAL =
      Pattern.compile("(?:https?://.*/)?Location/([A-Za-z0-9.-]{1,64})(?:/_history/[^/]+)?");

  private final JdbcClient jdbc;

  private final Predicate<String> isOurs;
  private final PartDirectory parts;

  /** A facility and, if the reference named one of its parts, that part. */
  public record Named(RegisteredFacility facility, @Nullable RegisteredPart part) {}

  /** A directory for use outside a server, to which no absolute URL is its own. */
  public FacilityDirectory(JdbcClient jdbc) {
    this(jdbc, url -> false);
  }

  /** {@code isOurs} tells whether an absolute URL is on this server. */
  public FacilityDirectory(JdbcClient jdbc, Predicate<String> isOurs) {
    this.jdbc = jdbc;
    this.isOurs = isOurs;
    this.parts = new PartDirectory(jdbc);
  }

  public PartDirectory parts() {
    return parts;
  }

  /** Whether a reference is to another server, whose ids say nothing about ours. */
  public boolean isElsewhere(@Nullable String reference) {
    return reference != null && new IdType(reference).isAbsolute() && !isOurs.test(reference);
  }

  /** The lock to hold while reading a facility's Location in order to write it back. */
  public static String lockName(String id) {
    return "facility " + id;
  }

  public Optional<RegisteredFacility> find(String id) {
    return jdbc.sql(COLUMNS + "where id = ?")
        .param(id)
        .query(FacilityDirectory::facility)
        .optional();
  }

  /** The facilities with this identifier. Campuses of one hospital can share a CCN or an NPI. */
  public List<RegisteredFacility> findByIdentifier(@Nullable String system, String value) {
    return jdbc.sql(
            COLUMNS
                + """
            where id in (select facility from facility_identifier
                         where value = ? and system = coalesce(?, system))
            order by id""")
        .params(value, system)
        .query(FacilityDirectory::facility)
        .list();
  }

  /**
   * Finds the facility that a reference names, by id or by identifier, and rewrites the reference
   * to {@code Location/<id>}. A facility's only ED stands for it.
   *
   * @throws InvalidResourceException when it names no facility, more than one, or another part of
   *     one
   */
  public RegisteredFacility resolve(Reference reference, String field) {
    Named named = locate(reference, field);
    if (named.part() != null && !parts.isOnlyEd(named.part())) {
      throw new InvalidResourceException(
          field,
          "Location/%s is only a part of Location/%s, and this would hold for all of it; name the facility"
              .formatted(named.part().id(), named.facility().id()));
    }
    reference.setReference("Location/" + named.facility().id());
    return named.facility();
  }

  /**
   * As {@link #resolve}, but the reference may name any part of a facility, and then goes on naming
   * it.
   */
  public Named locate(Reference reference, String field) {
    boolean identified = reference.hasIdentifier() && reference.getIdentifier().hasValue();
    boolean elsewhere = isElsewhere(reference.getReference());
    Named named;
    if (reference.hasReference() && !elsewhere) {
      Matcher literal = LITERAL.matcher(reference.getReference());
      if (!literal.matches()) {
        throw new InvalidResourceException(
            field, "'" + reference.getReference() + "' is no facility; use Location/<id>");
      }
      String id = literal.group(1);
      named =
          find(id)
              .map(facility -> new Named(facility, null))
              .or(() -> parts.find(id).map(part -> within(part, field)))
              .orElseThrow(
                  () ->
                      new InvalidResourceException(
                          field, "unknown facility Location/" + id + HOW_TO_REGISTER));
      if (identified) {
        requireAgreement(reference.getIdentifier(), named, field);
      }
    } else if (identified) {
      named = byIdentifier(reference.getIdentifier(), field);
    } else if (elsewhere) {
      throw new InvalidResourceException(
          field,
          reference.getReference()
              + " is on another server, whose ids are not this one's; use Location/<id>, or add one of the facility's identifiers. If that is this server's address, an admin sets it as headroom.public-url");
    } else {
      throw new InvalidResourceException(
          field, "name the facility, as Location/<id> or by one of its identifiers");
    }
    reference.setReference(
        "Location/" + (named.part() == null ? named.facility().id() : named.part().id()));
    return named;
  }

  private Named within(RegisteredPart part, String field) {
    return new Named(
        Optional.ofNullable(part.facility())
            .flatMap(this::find)
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        field,
                        "Location/"
                            + part.id()
                            + " is no facility, nor part of one; name a facility, or give that Location its partOf")),
        part);
  }

  /**
   * The id of the facility that a reference names, itself or by a part. The reference is rewritten
   * to it.
   */
  public String idOf(Reference reference, String field) {
    String id = locate(reference, field).facility().id();
    reference.setReference("Location/" + id);
    return id;
  }

  private void requireAgreement(Identifier identifier, Named named, String field) {
    List<String> holders =
        findByIdentifier(identifier.getSystem(), identifier.getValue()).stream()
            .map(RegisteredFacility::id)
            .toList();
    if (holders.isEmpty()) {
      holders = parts.findByIdentifier(identifier).stream().map(RegisteredPart::id).toList();
    }
    String id = named.part() == null ? named.facility().id() : named.part().id();
    if (!holders.isEmpty() && !holders.contains(id) && !holders.contains(named.facility().id())) {
      throw new InvalidResourceException(
          field,
          "it refers to Location/%s, but its identifier belongs to Location/%s; give one facility"
              .formatted(id, holders.get(0)));
    }
  }

  /** Units often carry their hospital's numbers, so a facility comes before any part. */
  private Named byIdentifier(Identifier identifier, String field) {
    List<RegisteredFacility> found =
        findByIdentifier(identifier.getSystem(), identifier.getValue());
    List<RegisteredPart> units = found.isEmpty() ? parts.findByIdentifier(identifier) : List.of();
    List<String> ids =
        Stream.concat(
                found.stream().map(RegisteredFacility::id), units.stream().map(RegisteredPart::id))
            .toList();
    String token = Objects.toString(identifier.getSystem(), "") + "|" + identifier.getValue();
    if (ids.isEmpty()) {
      throw new InvalidResourceException(
          field, "unknown facility: none has the identifier " + token + HOW_TO_REGISTER);
    }
    if (ids.size() > 1) {
      throw new InvalidResourceException(
          field, token + " is shared by " + ids + "; name one as Location/<id>");
    }
    return found.isEmpty() ? within(units.get(0), field) : new Named(found.get(0), null);
  }

  @Override
  public void changed(ResourceChange change) {
    if (change.resource() instanceof Location location && !parts.record(location)) {
      record(location);
    }
  }

  private void record(Location location) {
    String id = location.getIdPart();
    Optional<StatusExtension> status = StatusExtension.of(location);
    boolean placed = location.hasPosition();
    FacilityCapabilities capabilities = FacilityCapabilities.of(location);
    jdbc.sql(
            """
            insert into facility (id, name, state, latitude, longitude, plan, groups, active, declared, effective, since,
                                  capabilities, assumed, city, county, status_assumed)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (id) do update set
              (name, state, latitude, longitude, plan, groups, active, declared, effective, since,
               capabilities, assumed, city, county, status_assumed) =
              (excluded.name, excluded.state, excluded.latitude, excluded.longitude, excluded.plan,
               excluded.groups, excluded.active, excluded.declared, excluded.effective, excluded.since,
               excluded.capabilities, excluded.assumed, excluded.city, excluded.county, excluded.status_assumed)""")
        .param(id)
        .param(location.hasName() ? location.getName() : id)
        .param(location.hasAddress() ? location.getAddress().getState() : null)
        .param(placed ? location.getPosition().getLatitude() : null)
        .param(placed ? location.getPosition().getLongitude() : null)
        .param(PlanMark.of(location).orElse(null))
        .param(PlanMark.groups(location).toArray(String[]::new))
        .param(location.getStatus() != Location.LocationStatus.INACTIVE)
        .param(status.map(now -> now.declared().getCode()).orElse(null))
        .param(status.map(now -> now.effective().code()).orElse(null))
        .param(status.map(now -> now.since().atOffset(ZoneOffset.UTC)).orElse(null))
        .param(capabilities.codes().toArray(String[]::new))
        .param(capabilities.assumed().toArray(String[]::new))
        .param(location.hasAddress() ? location.getAddress().getCity() : null)
        .param(location.hasAddress() ? location.getAddress().getDistrict() : null)
        .param(StatusExtension.isAssumed(location))
        .update();
    List<Identifier> identifiers =
        location.getIdentifier().stream().filter(Identifier::hasValue).toList();
    jdbc.sql(
            """
            with given (system, value) as (select * from unnest(?::text[], ?::text[])),
            dropped as (delete from facility_identifier
                        where facility = ? and (system, value) not in (select * from given))
            insert into facility_identifier (facility, system, value) select ?, system, value from given
            on conflict do nothing""")
        .param(
            identifiers.stream()
                .map(one -> Objects.toString(one.getSystem(), ""))
                .toArray(String[]::new))
        .param(identifiers.stream().map(Identifier::getValue).toArray(String[]::new))
        .param(id)
        .param(id)
        .update();
  }

  private static RegisteredFacility facility(ResultSet row, int number) throws SQLException {

    return new RegisteredFacility(
        row.getString("id"),
        row.getString("name"),
        row.getString("state"),
        row.getString("plan"),
        codes(row, "groups"),
        row.getBoolean("active"),
        codes(row, "capabilities"),
        codes(row, "assumed"));
  }

  private static List<String> codes(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }
}
