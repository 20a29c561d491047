package headroom.server.diversion.reports;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.rules.plan.Plan;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * {@code $placement-report} and {@code $transport-report}: a row for each facility and one of
 * totals, as Parameters or as CSV.
 */
@Component
public final class MovementReports implements FhirProvider {
  private static final String PLACEMENTS =
      """
      with cases as (select *, extract(epoch from placed - opened) / 60 as minutes from report_placement
                     where plan = :plan and opened >= :start and opened < :end),
      sent as (
        select coalesce(origin, '*') as id, count(*) as requests, count(placed) as placed,
          count(*) filter (where stage = 'cancelled') as cancelled,
          count(*) filter (where stage = 'unfilled') as unfilled,
          count(*) filter (where stage in ('searching', 'offered')) as open,
          percentile_disc(0.5) within group (order by minutes) as median,
          percentile_disc(0.9) within group (order by minutes) as p90
        from cases group by rollup (origin)),
      asked as (
        select coalesce(offer.facility, '*') as id, count(*) as offers,
          count(*) filter (where offer.stage = 'accepted') as accepted,
          count(*) filter (where offer.stage = 'declined') as declined,
          count(*) filter (where offer.stage = 'lapsed') as lapsed,
          percentile_disc(0.5) within group (order by extract(epoch from ended - made) / 60)
            filter (where offer.stage in ('accepted', 'declined')) as answer
        from report_bed_offer offer join cases on placement = cases.id group by rollup (offer.facility))
      select id, name, coalesce(requests, 0) as requests, coalesce(placed, 0) as placed,
        coalesce(cancelled, 0) as cancelled, coalesce(unfilled, 0) as unfilled, coalesce(open, 0) as open,
        round(median, 1) as "placement-median-minutes", round(p90, 1) as "placement-p90-minutes",
        coalesce(offers, 0) as offers, coalesce(accepted, 0) as accepted, coalesce(declined, 0) as declined,
        coalesce(lapsed, 0) as lapsed, round(answer, 1) as "answer-median-minutes"
      from sent full join asked using (id) left join facility using (id) order by id = '*', name""";

  private static final String MISSIONS =
      """
      select id, name, missions, completed, cancelled, patients, late, round(median, 1) as "dispatch-median-minutes"
      from (select coalesce(origin, '*') as id, count(*) as missions,
              count(*) filter (where stage = 'completed') as completed,
              count(*) filter (where stage = 'cancelled') as cancelled,
              coalesce(sum(patients) filter (where stage = 'completed'), 0) as patients,
              count(*) filter (where late) as late,
              percentile_disc(0.5) within group (order by greatest(0, extract(epoch from dispatched - ready) / 60))
                filter (where dispatched is not null) as median
            from report_mission where plan = :plan and opened >= :start and opened < :end
            group by rollup (origin)) sums
      left join facility using (id) order by id = '*', name""";

  /** The id of the row of totals, which no facility can have. */
  private static final String TOTAL = "*";

  private final PlanRunner plans;
  private final JdbcClient jdbc;

  MovementReports(PlanRunner plans, JdbcClient jdbc) {
    this.plans = plans;
    this.jdbc = jdbc;
  }

  @Description(
      "Counts requests for a bed, the time to placement, and who accepts and declines. Add _format=csv for a table.")
  @Allowed(scope = "PlanDefinition.r")
  @Operation(
      name = "$placement-report",
      typeName = "PlanDefinition",
      idempotent = true,
      manualResponse = true,
      returnParameters = {
        @OperationParam(name = "period", type = Period.class, min = 1),
        @OperationParam(name = "facility", max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "total", min = 1)
      })
  public void placements(
      @IdParam IdType id,
      @Description(ReportOperations.START) @OperationParam(name = "start") @Nullable String start,
      @Description(ReportOperations.END) @OperationParam(name = "end") @Nullable String end,
      ServletRequestDetails request)
      throws IOException {
    send(PLACEMENTS, "placement", id, start, end, request);
  }

  @Description(
      "Counts missions, the patients moved, late pickups and the time to dispatch. Add _format=csv for a table.")
  @Allowed(scope = "PlanDefinition.r")
  @Operation(
      name = "$transport-report",
      typeName = "PlanDefinition",
      idempotent = true,
      manualResponse = true,
      returnParameters = {
        @OperationParam(name = "period", type = Period.class, min = 1),
        @OperationParam(name = "facility", max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "total", min = 1)
      })
  public void missions(
      @IdParam IdType id,
      @Description(ReportOperations.START) @OperationParam(name = "start") @Nullable String start,
      @Description(ReportOperations.END) @OperationParam(name = "end") @Nullable String end,
      ServletRequestDetails request)
      throws IOException {
    send(MISSIONS, "transport", id, start, end, request);
  }

  private void send(
      String sql,
      String name,
      IdType id,
      @Nullable String start,
      @Nullable String end,
      ServletRequestDetails request)
      throws IOException {
    RunningPlan running = plans.current(id.getIdPart());
    Plan plan = running.plan();
    ReportOperations.requireParty(Caller.of(request), plan);
    ReportPeriod window = ReportPeriod.parse(start, end, plan.zone(), running.state().clock());
    List<Map<String, @Nullable Object>> rows =
        jdbc.sql(sql)
            .param("plan", plan.id())
            .param("start", window.start().atOffset(ZoneOffset.UTC))
            .param("end", window.end().atOffset(ZoneOffset.UTC))
            .query()
            .listOfRows();
    rows.stream()
        .filter(row -> "".equals(row.get("id")))
        .forEach(row -> row.put("name", "Ambulances on the road"));
    ReportReply.send(
        request, plan.id() + "-" + name, () -> parameters(window, rows), () -> table(rows));
  }

  private static Parameters parameters(
      ReportPeriod window, List<Map<String, @Nullable Object>> rows) {
    var parameters = new Parameters();
    Parts parts =
        Parts.of(parameters).add("period", FhirTimes.period(window.start(), window.end()));
    for (Map<String, @Nullable Object> row : rows) {
      boolean total = TOTAL.equals(row.get("id"));
      Parts line = parts.group(total ? "total" : "facility");
      row.forEach(
          (column, value) -> {
            if (value instanceof BigDecimal minutes) {
              line.add(column, new DecimalType(minutes));
            } else if (value instanceof Number count) {
              line.number(column, count.intValue());
            } else if (value != null && !total) {
              line.add(
                  column,
                  column.equals("id")
                      ? new CodeType(value.toString())
                      : new StringType(value.toString()));
            }
          });
    }
    return parameters;
  }

  private static List<List<Object>> table(List<Map<String, @Nullable Object>> rows) {
    List<List<Object>> table = new ArrayList<>();
    table.add(List.copyOf(rows.get(0).keySet()));
    rows.forEach(
        row ->
            table.add(
                row.values().stream()
                    .map(
                        value ->
                            TOTAL.equals(value) ? "Total" : Objects.requireNonNullElse(value, ""))
                    .toList()));
    return table;
  }
}
