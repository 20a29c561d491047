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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  public FacilityDirectory(JdbcClient jdbc) {
    this.jdbc = jdbc;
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
   * to {@code Location/<id>}.
   *
   * @throws InvalidResourceException when it names no facility, or more than one
   */
  public RegisteredFacility resolve(Reference reference, String field) {
    RegisteredFacility facility;
    if (reference.hasReference()) {
      Matcher literal = LITERAL.matcher(reference.getReference());
      if (!literal.matches()) {
        throw new InvalidResourceException(
            field, "'" + reference.getReference() + "' is no facility; use Location/<id>");
      }
      String id = literal.group(1);
      facility =
          find(id)
              .orElseThrow(
                  () ->
                      new InvalidResourceException(
                          field, "unknown facility Location/" + id + HOW_TO_REGISTER));
      requireAgreement(reference, facility, field);
    } else if (reference.hasIdentifier() && reference.getIdentifier().hasValue()) {
      facility = byIdentifier(reference.getIdentifier(), field);
    } else {
      throw new InvalidResourceException(
          field, "name the facility, as Location/<id> or by one of its identifiers");
    }
    reference.setReference("Location/" + facility.id());
    return facility;
  }

  /** The id of the facility that {@link #resolve} finds. */
  public String idOf(Reference reference, String field) {
    return resolve(reference, field).id();
  }

  private void requireAgreement(Reference reference, RegisteredFacility facility, String field) {
    if (reference.hasIdentifier() && reference.getIdentifier().hasValue()) {
      Identifier identifier = reference.getIdentifier();
      List<RegisteredFacility> holders =
          findByIdentifier(identifier.getSystem(), identifier.getValue());
      if (!holders.isEmpty() && !holders.contains(facility)) {
        throw new InvalidResourceException(
            field,
            "it refers to Location/%s, but its identifier belongs to Location/%s; give one facility"
                .formatted(facility.id(), holders.get(0).id()));
      }
    }
  }

  private RegisteredFacility byIdentifier(Identifier identifier, String field) {
    List<RegisteredFacility> found =
        findByIdentifier(identifier.getSystem(), identifier.getValue());
    String token = Objects.toString(identifier.getSystem(), "") + "|" + identifier.getValue();
    if (found.isEmpty()) {
      throw new InvalidResourceException(
          field, "unknown facility: none has the identifier " + token + HOW_TO_REGISTER);
    }
    if (found.size() > 1) {
      throw new InvalidResourceException(
          field,
          token
              + " is shared by "
              + found.stream().map(RegisteredFacility::id).toList()
              + "; name one as Location/<id>");
    }
    return found.get(0);
  }

  @Override
  public void changed(ResourceChange change) {
    if (change.resource() instanceof Location location) {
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
                                  capabilities, assumed)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (id) do update set
              (name, state, latitude, longitude, plan, groups, active, declared, effective, since,
               capabilities, assumed) =
              (excluded.name, excluded.state, excluded.latitude, excluded.longitude, excluded.plan,
               excluded.groups, excluded.active, excluded.declared, excluded.effective, excluded.since,
               excluded.capabilities, excluded.assumed)""")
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
