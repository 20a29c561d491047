package headroom.subscriptions;

import headroom.profiles.facility.LocationKind;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.instance.model.api.IIdType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The Locations that are no facilities, and what each lies within. {@link FacilityDirectory} keeps
 * it in step.
 */
public final class PartDirectory {
  private static final String SELECT =
      """
      select id, name, kind, path, (select id from facility where id = path[1]) as facility,
        open and not exists (select from part around where around.id = any (part.path)
                             and (not around.open or around.kind = 'other')) as open
      from part
      """;

  private final JdbcClient jdbc;

  /**
   * Where a Location belongs, by what it says and what is registered now. A facility has no path.
   */
  public record Standing(LocationKind kind, List<String> path, @Nullable String facility) {}

  PartDirectory(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  public Optional<RegisteredPart> find(String id) {
    return jdbc.sql(SELECT + "where id = ?").param(id).query(PartDirectory::part).optional();
  }

  /** The parts with this identifier. With no system, any system will do. */
  public List<RegisteredPart> findByIdentifier(Identifier identifier) {
    return jdbc.sql(SELECT + "where identifiers @> array[?::text] order by id")
        .param(token(identifier))
        .query(PartDirectory::part)
        .list();
  }

  /** The open units of these facilities. */
  public List<RegisteredPart> units(Collection<String> facilities) {
    return jdbc
        .sql(SELECT + "where path[1] = any (?::text[]) and kind = 'unit' order by id")
        .param(facilities.toArray(String[]::new))
        .query(PartDirectory::part)
        .list()
        .stream()
        .filter(RegisteredPart::open)
        .toList();
  }

  /** Whether the part is the one ED that its facility has published, and so stands for it. */
  boolean isOnlyEd(RegisteredPart part) {
    return jdbc.sql(
            """
        select id from part where path[1] = ? and kind = 'unit' and emergency
          and not exists (select from part around where around.id = any (part.path) and around.emergency)""")
        .param(part.facility())
        .query(String.class)
        .list()
        .equals(List.of(part.id()));
  }

  /** How many levels of parts lie within a Location. */
  public int levelsWithin(String id) {
    return jdbc.sql(
            "select coalesce(max(cardinality(path) - array_position(path, :id::text) + 1), 0) from part where :id = any (path)")
        .param("id", id)
        .query(Integer.class)
        .single();
  }

  /** The id that {@code partOf} names, if that is a relative reference to a Location. */
  public static Optional<String> parentOf(Location location) {
    return Optional.of(location)
        .filter(Location::hasPartOf)
        .map(each -> each.getPartOf().getReferenceElement())
        .filter(id -> !id.isAbsolute() && "Location".equals(id.getResourceType()))
        .map(IIdType::getIdPart);
  }

  public Standing standing(Location location) {
    String parent = parentOf(location).filter(id -> !id.equals(location.getIdPart())).orElse(null);
    RegisteredPart around = parent == null ? null : find(parent).orElse(null);
    if (around != null && !around.path().contains(Objects.toString(location.getIdPart(), ""))) {
      return standing(
          location,
          around.kind() != LocationKind.OTHER,
          Stream.concat(around.path().stream(), Stream.of(around.id())).toList(),
          around.facility());
    }
    return parent != null
            && jdbc.sql("select exists (select from facility where id = ?)")
                .param(parent)
                .query(Boolean.class)
                .single()
        ? standing(location, true, List.of(parent), parent)
        : standing(location, false, List.of(), null);
  }

  private Standing standing(
      Location location, boolean inside, List<String> path, @Nullable String facility) {
    LocationKind kind =
        LocationKind.of(
            location,
            inside,
            identifier ->
                facility != null
                    && jdbc.sql(
                            "select exists (select from facility_identifier where (facility, system, value) = (?, ?, ?))")
                        .params(facility, identifier.getSystem(), identifier.getValue())
                        .query(Boolean.class)
                        .single());
    return kind == LocationKind.FACILITY
        ? new Standing(kind, List.of(), null)
        : new Standing(kind, path, facility);
  }

  /**
   * Takes in a stored Location, and tells whether it is a part. One that is leaves the facilities.
   */
  boolean record(Location location) {
    String id = location.getIdPart();
    Standing standing = standing(location);
    if (standing.kind() == LocationKind.FACILITY) {
      if (jdbc.sql("delete from part where id = ?").param(id).update() > 0) {
        carryContents(id, List.of());
      }
      return false;
    }
    Optional<RegisteredPart> before = find(id);
    jdbc.sql(
            """
        insert into part values (?, ?, ?, ?, ?, ?, ?)
        on conflict (id) do update set (name, kind, path, open, emergency, identifiers) =
          (excluded.name, excluded.kind, excluded.path, excluded.open, excluded.emergency, excluded.identifiers)""")
        .param(id)
        .param(location.hasName() ? location.getName() : id)
        .param(standing.kind().code())
        .param(standing.path().toArray(String[]::new))
        .param(LocationKind.isOpen(location))
        .param(LocationKind.isEmergency(location))
        .param(
            location.getIdentifier().stream()
                .filter(Identifier::hasValue)
                .flatMap(each -> Stream.of(token(each), "|" + each.getValue()))
                .toArray(String[]::new))
        .update();
    if (before.isPresent() ? !before.get().path().equals(standing.path()) : leaveFacilities(id)) {
      carryContents(id, standing.path());
    }
    return true;
  }

  private boolean leaveFacilities(String id) {
    jdbc.sql("delete from facility_identifier where facility = ?").param(id).update();
    return jdbc.sql("delete from facility where id = ?").param(id).update() > 0;
  }

  /** What lies within a Location moves with it. */
  private void carryContents(String id, List<String> path) {
    jdbc.sql(
            "update part set path = ?::text[] || path[array_position(path, ?::text):] where ? = any (path)")
        .param(path.toArray(String[]::new))
        .param(id)
        .param(id)
        .update();
  }

  private static String token(Identifier identifier) {
    return Objects.toString(identifier.getSystem(), "") + "|" + identifier.getValue();
  }

  private static RegisteredPart part(ResultSet row, int number) throws SQLException {
    return new RegisteredPart(
        row.getString("id"),
        row.getString("name"),
        LocationKind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT)),
        List.of((String[]) row.getArray("path").getArray()),
        row.getString("facility"),
        row.getBoolean("open"));
  }
}
