package headroom.server.capacity.query;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.server.access.Allowed;
import headroom.server.capacity.intake.CapacityHistory;
import headroom.server.capacity.intake.CapacitySettings;
import headroom.server.capacity.intake.ReportedCount;
import headroom.server.capacity.intake.StandingCounts;
import headroom.server.capacity.query.CapacitySnapshot.Total;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.support.tabular.CsvWriter;
import headroom.subscriptions.PlanClock;
import headroom.terminology.Figure;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code Location/$capacity-series}: counts over time, as reported or as totals at an interval. */
@Component
public final class SeriesOperation implements FhirProvider {
  private static final Duration DEFAULT_SPAN = Duration.ofDays(1);

  /** A month by the hour, or a few years by the day. */
  private static final int MOST_INSTANTS = 1500;

  /** Each facility and figure costs one index look-up an instant; this many take some seconds. */
  private static final long MOST_LOOK_UPS = 2_000_000;

  /** About 10 MB of CSV. Bulk Data export is the way to get more. */
  private static final int MOST_COUNTS = 100_000;

  private final FacilityFinder sites;
  private final CapacityHistory history;
  private final StandingCounts standing;
  private final PlanClock clock;
  private final CapacitySettings settings;

  SeriesOperation(
      FacilityFinder sites,
      CapacityHistory history,
      PlanClock clock,
      CapacitySettings settings,
      StandingCounts standing) {
    this.standing = standing;
    this.sites = sites;
    this.history = history;
    this.clock = clock;
    this.settings = settings;
  }

  @Allowed(scope = "Observation.r")
  @Description(
      "Counts over time: each as reported or, with an interval, as totals; CSV with _format=csv.")
  @Operation(
      name = "$capacity-series",
      typeName = "Location",
      idempotent = true,
      manualResponse = true,
      returnParameters = {
        @OperationParam(name = "start", type = InstantType.class, min = 1, max = 1),
        @OperationParam(name = "end", type = InstantType.class, min = 1, max = 1),
        @OperationParam(name = "count", max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "total", max = OperationParam.MAX_UNLIMITED)
      })
  public void series(
      @Description(CapacityArguments.FACILITY)
          @OperationParam(name = "facility", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> facility,
      @Description(CapacityArguments.PLAN)
          @OperationParam(name = "plan", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> plan,
      @Description(CapacityArguments.GROUP)
          @OperationParam(name = "group", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> group,
      @Description(CapacityArguments.STATE)
          @OperationParam(name = "state", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> state,
      @Description(CapacityArguments.NEAR) @OperationParam(name = "near", max = 1)
          @Nullable StringType near,
      @Description(CapacityArguments.CAPABILITY)
          @OperationParam(name = "capability", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> capability,
      @Description(CapacityArguments.FIGURE)
          @OperationParam(name = "figure", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> figure,
      @Description("The first instant; a day before the end by default.")
          @OperationParam(name = "start", max = 1)
          @Nullable StringType start,
      @Description("The last instant, which is included; now by default.")
          @OperationParam(name = "end", max = 1)
          @Nullable StringType end,
      @Description("Give totals at this interval from the start, such as 1h or 1d.")
          @OperationParam(name = "interval", max = 1)
          @Nullable StringType interval,
      ServletRequestDetails request)
      throws IOException {
    Instant now = clock.now();
    Instant last = CapacityArguments.instant(end, "end").filter(now::isAfter).orElse(now);
    Instant first = CapacityArguments.past(start, "start", now).orElse(last.minus(DEFAULT_SPAN));
    if (first.isAfter(last)) {
      throw new InvalidResourceException("start", "give a start before the end");
    }
    FacilityFilter selection = FacilityFilter.of(facility, plan, group, state, near, capability);
    var span =
        new Span(
            selection.passing(sites.select(selection, null)),
            CapacityArguments.figures(figure),
            first,
            last);
    Optional<Duration> step = CapacityArguments.duration(interval, "interval");
    (step.isPresent() ? sampled(span, step.get()) : reported(span))
        .send(request, "capacity-series");
  }

  private ParametersAnswer reported(Span span) {
    List<ReportedCount> counts =
        history.between(span.ids(), span.figures(), span.start(), span.end(), MOST_COUNTS + 1);
    if (counts.size() > MOST_COUNTS) {
      throw tooCostly(
          "there are more than "
              + MOST_COUNTS
              + " counts; narrow the request, give an interval, or use $export");
    }
    // Of several counts for one instant, the last received holds.
    Map<List<Object>, ReportedCount> holding = new LinkedHashMap<>();
    counts.forEach(
        count -> holding.put(List.of(count.at(), count.facility(), count.figure()), count));
    return new Reported(span, List.copyOf(holding.values()));
  }

  private ParametersAnswer sampled(Span span, Duration step) {
    long instants = Duration.between(span.start(), span.end()).dividedBy(step) + 1;
    List<String> ids = span.ids();
    if (instants > MOST_INSTANTS
        || instants * standing.lookUps(ids, span.figures()) > MOST_LOOK_UPS) {
      throw tooCostly(
          "%d instants are too many; give a longer interval, or fewer figures or facilities"
              .formatted(instants));
    }
    List<Sample> samples = new ArrayList<>();
    for (Instant at = span.start(); !at.isAfter(span.end()); at = at.plus(step)) {
      List<ReportedCount> counts = standing.asOf(ids, span.figures(), at, settings.staleAfter());
      for (Total total :
          new CapacitySnapshot(at, settings.staleAfter(), span.figures(), span.sites(), counts)
              .totals()) {
        samples.add(new Sample(at, total));
      }
    }
    return new Sampled(span, samples);
  }

  private static RuntimeException tooCostly(String message) {
    return Outcomes.error(400, IssueType.TOOCOSTLY, "interval", message);
  }

  private record Span(
      List<SelectedFacility> sites, List<Figure> figures, Instant start, Instant end) {
    List<String> ids() {
      return sites.stream().map(SelectedFacility::id).toList();
    }

    void write(ParametersJson out) throws IOException {
      out.instant("start", start);
      out.instant("end", end);
    }
  }

  private record Reported(Span span, List<ReportedCount> counts) implements ParametersAnswer {
    @Override
    public void asParameters(ParametersJson out) throws IOException {
      span.write(out);
      for (ReportedCount count : counts) {
        out.parts(
            "count",
            parts -> {
              parts.instant("time", count.at());
              parts.reference("location", "Location/" + count.facility(), null);
              parts.coding("figure", count.figure());
              parts.integer("value", count.value());
              parts.reference("report", "Observation/" + count.observation(), null);
            });
      }
    }

    @Override
    public void asCsv(CsvWriter out) {
      out.row("time", "facility", "figure", "figure_name", "value");
      for (ReportedCount count : counts) {
        out.row(
            count.at(),
            count.facility(),
            count.figure().code(),
            count.figure().display(),
            count.value());
      }
    }
  }

  private record Sample(Instant at, Total total) {}

  private record Sampled(Span span, List<Sample> samples) implements ParametersAnswer {
    @Override
    public void asParameters(ParametersJson out) throws IOException {
      span.write(out);
      for (Sample sample : samples) {
        out.parts(
            "total",
            parts -> {
              parts.instant("time", sample.at());
              CapacityAnswer.total(parts, sample.total());
            });
      }
    }

    @Override
    public void asCsv(CsvWriter out) {
      boolean sums = samples.stream().anyMatch(sample -> sample.total().summed() > 0);
      CapacityAnswer.totalsHeader(out, sums);
      samples.forEach(sample -> CapacityAnswer.totalRow(out, sample.at(), sample.total(), sums));
    }
  }
}
