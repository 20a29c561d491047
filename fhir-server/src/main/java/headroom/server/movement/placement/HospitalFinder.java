package headroom.server.movement.placement;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.engine.placement.BedRanking;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Hospital;
import headroom.server.movement.transport.RegisteredPlaces;
import headroom.subscriptions.FreshCounts;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Gathers what the engine needs to rank hospitals: those around, their fresh counts, and the beds
 * that they have promised.
 */
@Component
final class HospitalFinder {
  /** Where a position is lacking, the state stands in for the distance. */
  private static final String AROUND =
      """
      select id, name, latitude, longitude, capabilities from facility
      where plan = :plan or (active and effective is distinct from 'closed' and (plan is null or declared is not null)
        and (id = any (:named::text[])
             or coalesce(abs(latitude - :latitude::float) <= :degrees,
                         state in (select state from facility where id = :from or plan = :plan))))
      order by id""";

  private static final String TAKEN =
      "select facility, bed, arrived from report_placement where facility is not null and coalesce(arrived, 'infinity') > ?";
  private static final double KM_PER_DEGREE = 111;

  private final JdbcClient jdbc;
  private final FreshCounts counts;

  HospitalFinder(JdbcClient jdbc, FreshCounts counts) {
    this.jdbc = jdbc;
    this.counts = counts;
  }

  /** For patients who all leave one place. */
  List<Hospital> forPatients(Plan plan, List<BedRequest> patients, Instant now) {
    if (patients.isEmpty()) {
      return List.of();
    }
    Place from = patients.get(0).from();
    List<Hospital> found =
        jdbc.sql(AROUND)
            .param("plan", plan.id())
            .param("from", from.id())
            .param(
                "named",
                patients.stream()
                    .map(BedRequest::prefers)
                    .filter(Objects::nonNull)
                    .toArray(String[]::new))
            .param("latitude", from.position() == null ? null : from.position().latitude())
            .param("degrees", BedRanking.RANGE_KM / KM_PER_DEGREE)
            .query(
                (row, number) ->
                    new Hospital(
                        RegisteredPlaces.place(row),
                        List.of((String[]) row.getArray("capabilities").getArray()),
                        Map.of(),
                        List.of()))
            .list();
    List<String> ids = found.stream().map(hospital -> hospital.place().id()).toList();
    Map<String, Map<String, Hospital.Count>> beds = new HashMap<>();
    patients.stream()
        .map(BedRequest::bed)
        .distinct()
        .forEach(
            bed ->
                counts
                    .of(bed, ids, now)
                    .forEach(
                        (id, count) ->
                            beds.computeIfAbsent(id, key -> new HashMap<>())
                                .put(bed, new Hospital.Count(count.value(), count.at()))));
    Map<String, List<Hospital.Taken>> taken = new HashMap<>();
    jdbc.sql(TAKEN)
        .param(now.minus(Hospital.RECENT).atOffset(ZoneOffset.UTC))
        .query(
            row -> {
              OffsetDateTime arrived = row.getObject("arrived", OffsetDateTime.class);
              taken
                  .computeIfAbsent(row.getString("facility"), key -> new ArrayList<>())
                  .add(
                      new Hospital.Taken(
                          row.getString("bed"), arrived == null ? null : arrived.toInstant()));
            });
    return found.stream()
        .map(
            hospital ->
                new Hospital(
                    hospital.place(),
                    hospital.capabilities(),
                    beds.getOrDefault(hospital.place().id(), Map.of()),
                    taken.getOrDefault(hospital.place().id(), List.of())))
        .toList();
  }

  /** For the patient of an open case; none for one that is over. */
  List<Hospital> forCase(Plan plan, PlanState state, String id) {
    return forPatients(
        plan,
        Views.bedCases(state).stream()
            .filter(open -> open.id().equals(id))
            .map(BedCase::request)
            .toList(),
        state.clock());
  }
}
