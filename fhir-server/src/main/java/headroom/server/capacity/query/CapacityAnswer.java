package headroom.server.capacity.query;

import headroom.server.capacity.intake.ReportedCount;
import headroom.server.capacity.query.CapacitySnapshot.Entry;
import headroom.server.capacity.query.CapacitySnapshot.Reporting;
import headroom.server.capacity.query.CapacitySnapshot.Total;
import headroom.server.support.tabular.CsvWriter;
import headroom.subscriptions.UnitSums;
import headroom.terminology.Figure;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code $capacity}.
 *
 * @param listed the facilities to show, or null to show the totals alone
 * @param matches how many there are to list, before any are skipped or cut off
 * @param unplaced how many facilities were left out because their distance is not known
 * @param undescribed how many were left out because none of their capabilities is known
 */
record CapacityAnswer(
    CapacitySnapshot snapshot,
    @Nullable List<Entry> listed,
    int matches,
    @Nullable Long unplaced,
    @Nullable Long undescribed)
    implements ParametersAnswer {
  @Override
  public void asParameters(ParametersJson out) throws IOException {
    out.instant("at", snapshot.at());
    out.seconds("stale-after", snapshot.staleAfter().toSeconds());
    out.integer("facilities", snapshot.entries().size());
    for (Reporting reporting : Reporting.values()) {
      out.integer(reporting.code(), snapshot.facilities(reporting));
    }
    out.integer("matches", listed == null ? null : (Integer) matches);
    out.integer("unplaced", unplaced);
    out.integer("undescribed", undescribed);
    for (Total total : snapshot.totals()) {
      out.parts("total", parts -> total(parts, total));
    }
    for (Entry entry : listed == null ? List.<Entry>of() : listed) {
      out.parts("facility", parts -> facility(parts, entry));
    }
  }

  static void total(ParametersJson out, Total total) throws IOException {
    out.coding("figure", total.figure());
    out.integer("value", total.value());
    out.integer("fresh-value", total.freshValue());
    out.integer("fresh", total.fresh());
    out.integer("stale", total.stale());
    out.integer("silent", total.silent());
    if (total.summed() > 0) {
      out.integer("summed", total.summed());
      out.integer("silent-units", total.silentUnits());
    }
  }

  private void facility(ParametersJson out, Entry entry) throws IOException {
    SelectedFacility site = entry.site();
    out.reference("location", "Location/" + site.id(), site.name());
    out.code("plan", site.plan());
    out.string("city", site.city());
    out.string("county", site.county());
    out.string("state", site.state());
    out.kilometres("distance", distance(site));
    SelectedFacility.Status status = site.status();
    if (status != null) {
      out.coding("status", status.effective());
      out.code("declared", status.declared());
      out.instant("since", status.since());
      if (status.assumed()) {
        out.bool("assumed", true);
      }
    }
    out.code("reporting", snapshot.reporting(entry).code());
    for (String code : site.capabilities().codes()) {
      out.code("capability", code);
    }
    for (String code : site.capabilities().assumed()) {
      out.code("assumed-capability", code);
    }
    for (ReportedCount count : entry.counts()) {
      out.parts(
          "count",
          parts -> {
            parts.coding("figure", count.figure());
            parts.integer("value", count.value());
            parts.instant("time", count.at());
            parts.seconds("age", snapshot.ageInSeconds(count));
            parts.bool("stale", snapshot.isStale(count));
            if (count.derived()) {
              parts.bool("derived", true);
            } else if (count.sum() != null) {
              sum(parts, count.sum());
            } else {
              parts.reference("report", "Observation/" + count.observation(), null);
            }
          });
    }
  }

  private static void sum(ParametersJson out, UnitSums.Sum sum) throws IOException {
    out.bool("summed", true);
    out.integer("units", sum.counts().size());
    out.integer("silent-units", sum.silent());
    for (UnitSums.UnitCount count : sum.counts()) {
      out.parts(
          "unit",
          parts -> {
            parts.reference("location", "Location/" + count.unit(), null);
            parts.integer("value", count.value());
            parts.instant("time", count.at());
            parts.reference("report", "Observation/" + count.report(), null);
          });
    }
  }

  @Override
  public void asCsv(CsvWriter out) {
    if (listed == null) {
      totalsHeader(out, snapshot.hasSums());
      snapshot.totals().forEach(total -> totalRow(out, snapshot.at(), total, snapshot.hasSums()));
      return;
    }
    cells(
        out,
        "derived",
        List.of("summed_units", "silent_units"),
        "facility",
        "name",
        "state",
        "plan",
        "status",
        "declared",
        "distance_km",
        "figure",
        "figure_name",
        "value",
        "time",
        "age_seconds",
        "reporting",
        "capabilities",
        "assumed_capabilities",
        "county",
        "status_assumed");
    for (Entry entry : listed) {
      entry.counts().forEach(count -> row(out, entry.site(), count.figure(), count));
      snapshot.asked().stream()
          .filter(
              figure -> entry.counts().stream().noneMatch(count -> count.figure().equals(figure)))
          .forEach(figure -> row(out, entry.site(), figure, null));
      if (entry.counts().isEmpty() && snapshot.asked().isEmpty()) {
        row(out, entry.site(), null, null);
      }
    }
  }

  /** {@code sums} adds the two columns of an answer that holds sums of units. */
  static void totalsHeader(CsvWriter out, boolean sums) {
    write(
        out,
        sums ? List.of("summed", "silent_units") : List.of(),
        "time",
        "figure",
        "figure_name",
        "value",
        "fresh_value",
        "fresh",
        "stale",
        "silent");
  }

  static void totalRow(CsvWriter out, Instant at, Total total, boolean sums) {
    write(
        out,
        sums ? List.of(total.summed(), total.silentUnits()) : List.of(),
        at,
        total.figure().code(),
        total.figure().display(),
        total.value(),
        total.freshValue(),
        total.fresh(),
        total.stale(),
        total.silent());
  }

  private void row(
      CsvWriter out,
      SelectedFacility site,
      @Nullable Figure figure,
      @Nullable ReportedCount count) {
    SelectedFacility.Status status = site.status();
    Reporting reporting =
        count == null
            ? Reporting.SILENT
            : snapshot.isStale(count) ? Reporting.STALE : Reporting.FRESH;
    cells(
        out,
        count == null ? null : count.derived(),
        count == null || count.sum() == null
            ? List.of("", "")
            : List.of(count.sum().counts().size(), count.silentUnits()),
        site.id(),
        site.name(),
        site.state(),
        site.plan(),
        status == null ? null : status.effective().code(),
        status == null ? null : status.declared(),
        distance(site),
        figure == null ? null : figure.code(),
        figure == null ? null : figure.display(),
        count == null ? null : count.value(),
        count == null ? null : count.at(),
        count == null ? null : snapshot.ageInSeconds(count),
        reporting.code(),
        String.join(" ", site.capabilities().codes()),
        String.join(" ", site.capabilities().assumed()),
        site.county(),
        status == null ? null : (Boolean) status.assumed());
  }

  /**
   * Writes a row, with the columns for sums and for derived counts only in an answer that needs
   * them.
   */
  private void cells(
      CsvWriter out, @Nullable Object derived, List<?> sum, @Nullable Object... cells) {
    List<Object> last = new ArrayList<>(snapshot.hasSums() ? sum : List.of());
    if (snapshot.asked().stream().anyMatch(AmbulanceCounts::derives)) {
      last.add(derived == null ? "" : derived);
    }
    write(out, last, cells);
  }

  private static void write(CsvWriter out, List<?> last, @Nullable Object... cells) {
    @Nullable Object[] all = Arrays.copyOf(cells, cells.length + last.size());
    System.arraycopy(last.toArray(), 0, all, cells.length, last.size());
    out.row(all);
  }

  private static @Nullable BigDecimal distance(SelectedFacility site) {
    Double kilometres = site.kilometres();
    return kilometres == null
        ? null
        : BigDecimal.valueOf(kilometres).setScale(1, RoundingMode.HALF_UP);
  }
}
