package headroom.server.capacity.query;

import static java.time.ZoneOffset.UTC;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.facility.FacilityCapabilities;
import headroom.rules.values.Position;
import headroom.server.storage.search.SearchCircle;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.handlers.plan.PlanStore;
import headroom.terminology.EdStatus;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.IdType;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Finds the facilities of a {@link FacilityFilter}. One statement reads all, so statuses agree. */
@Component
final class FacilityFinder {
  /** A plan's control centres are Locations too, but have neither a status nor beds. */
  private static final String EXPECTED =
      "active and (plan is null or facility.declared is not null)";

  private static final String NOW =
      "select id, name, state, plan, "
          + EXPECTED
          + ", latitude, longitude, declared, effective, since, capabilities, assumed, city, county, status_assumed from facility ";

  /** A status began with the first row after the last one that had another effective status. */
  private static final String THEN =
      """
      select id, name, state, plan, %s, latitude, longitude, held.declared, held.effective,
        (select min(at) from status_history
         where facility = id and (at, seq) > (coalesce(other.at, '-infinity'), coalesce(other.seq, 0))),
        capabilities, assumed, city, county, status_assumed
      from facility
      left join lateral (select declared, effective from status_history
                         where facility = id and at <= :at order by at desc, seq desc limit 1) held on true
      left join lateral (select at, seq from status_history
                         where facility = id and at <= :at and effective <> held.effective
                         order by at desc, seq desc limit 1) other on true
      """
          .formatted(EXPECTED);

  private static final String WHERE =
      """
      where (:ids::text[] is null or id = any (:ids))
        and (:plans::text[] is null or plan = any (:plans))
        and (:groups::text[] is null or groups && :groups::text[])
        and (:states::text[] is null or upper(state) = any (:states))
        and (:counties::text[] is null or regexp_replace(lower(county), ' (county|parish)$', '') = any (:counties))
        and (:words::text[] is null
             or concat_ws(' ', translate(name, '.''’', ''), city, county, state,
                          (select string_agg(value, ' ') from facility_identifier where facility = id)) ilike all (:words))
      """;

  private final JdbcClient jdbc;
  private final FacilityDirectory facilities;
  private final PlanStore plans;

  FacilityFinder(JdbcClient jdbc, FacilityDirectory facilities, PlanStore plans) {
    this.plans = plans;
    this.jdbc = jdbc;
    this.facilities = facilities;
  }

  /**
   * The facilities by id or, around a centre, nearest first and then those with no position. {@link
   * FacilityFilter#passing} narrows them further.
   *
   * @param at the instant of their statuses, or null for the present
   */
  List<SelectedFacility> select(FacilityFilter selection, @Nullable Instant at) {
    selection.plans().forEach(plan -> requireSome("plan", plan, "plan = ?"));
    selection.groups().forEach(group -> requireSome("group", group, "? = any (groups)"));
    selection.capabilities().requireKnown(plans::all);
    JdbcClient.StatementSpec query =
        jdbc.sql((at == null ? NOW : THEN) + WHERE)
            .param("ids", array(selection.facilities().stream().flatMap(this::ids)))
            .param("plans", array(selection.plans().stream()))
            .param(
                "counties",
                array(
                    selection.counties().stream()
                        .map(
                            county ->
                                county
                                    .toLowerCase(Locale.ROOT)
                                    .replaceFirst(" (county|parish)$", ""))))
            .param(
                "words",
                array(
                    selection.words().stream()
                        .map(
                            word ->
                                "%"
                                    + word.replaceAll("[.'’]", "").replaceAll("[\\\\%_]", "\\\\$0")
                                    + "%")))
            .param("groups", array(selection.groups().stream()))
            .param(
                "states",
                array(selection.states().stream().map(state -> state.toUpperCase(Locale.ROOT))));
    SearchCircle near = selection.near();
    return (at == null ? query : query.param("at", at.atOffset(UTC)))
        .query((row, number) -> site(row, selection)).list().stream()
            .filter(
                site ->
                    near == null
                        || site.kilometres() == null
                        || site.kilometres() <= near.kilometres())
            .sorted(
                Comparator.comparing(
                        (SelectedFacility site) ->
                            site.kilometres() == null ? Double.MAX_VALUE : site.kilometres())
                    .thenComparing(SelectedFacility::id))
            .toList();
  }

  private void requireSome(String name, String value, String condition) {
    if (!jdbc.sql("select exists (select from facility where " + condition + ")")
        .param(value)
        .query(Boolean.class)
        .single()) {
      throw new InvalidResourceException(
          name, "no facility is in a %s named %s".formatted(name, value));
    }
  }

  private Stream<String> ids(String text) {
    int bar = text.indexOf('|');
    List<RegisteredFacility> found =
        bar < 0
            ? facilities.find(String.valueOf(new IdType(text).getIdPart())).stream().toList()
            : facilities.findByIdentifier(
                bar == 0 ? null : text.substring(0, bar), text.substring(bar + 1));
    if (found.isEmpty()) {
      facilities
          .parts()
          .find(String.valueOf(new IdType(text).getIdPart()))
          .ifPresent(
              part -> {
                throw new InvalidResourceException(
                    "facility",
                    "Location/%s is no facility; %s"
                        .formatted(
                            part.id(),
                            part.facility() == null
                                ? "name one"
                                : "ask for "
                                    + part.facility()
                                    + ", or search for the part's reports with Observation?subject=Location/"
                                    + part.id()));
              });
      throw new InvalidResourceException(
          "facility", "unknown facility " + text + "; give its id, or system|value");
    }
    return found.stream().map(RegisteredFacility::id);
  }

  private static String @Nullable [] array(Stream<String> values) {
    String[] array = values.toArray(String[]::new);
    return array.length == 0 ? null : array;
  }

  private static SelectedFacility site(ResultSet row, FacilityFilter selection)
      throws SQLException {
    SearchCircle near = selection.near();
    Position position =
        row.getObject(6) == null ? null : new Position(row.getDouble(6), row.getDouble(7));
    Double kilometres =
        near == null || position == null ? null : near.centre().kilometresTo(position);
    SelectedFacility.Status status =
        row.getString(9) == null
            ? null
            : new SelectedFacility.Status(
                row.getString(8),
                EdStatus.of(row.getString(9)).orElseThrow(),
                row.getObject(10, OffsetDateTime.class).toInstant(),
                row.getBoolean("status_assumed"));
    boolean expected = row.getBoolean(5) || !selection.facilities().isEmpty();
    return new SelectedFacility(
        row.getString(1),
        row.getString(2),
        row.getString("city"),
        row.getString("county"),
        row.getString(3),
        position,
        row.getString(4),
        expected,
        kilometres,
        status,
        new FacilityCapabilities(
            List.of((String[]) row.getArray(11).getArray()),
            List.of((String[]) row.getArray(12).getArray())));
  }
}
