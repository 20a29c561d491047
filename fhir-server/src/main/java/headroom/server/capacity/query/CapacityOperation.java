package headroom.server.capacity.query;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.server.access.Allowed;
import headroom.server.capacity.intake.CapacitySettings;
import headroom.server.capacity.intake.StandingCounts;
import headroom.server.capacity.query.CapacitySnapshot.Entry;
import headroom.server.capacity.query.CapacitySnapshot.Reporting;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.PlanClock;
import headroom.terminology.Figure;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code Location/$capacity}: each facility's status and counts, with totals. */
@Component
public final class CapacityOperation implements FhirProvider {
  private final FacilityFinder sites;
  private final StandingCounts counts;
  private final AmbulanceCounts ambulances;
  private final PlanClock clock;
  private final CapacitySettings settings;

  CapacityOperation(
      FacilityFinder sites,
      StandingCounts counts,
      PlanClock clock,
      CapacitySettings settings,
      AmbulanceCounts ambulances) {
    this.ambulances = ambulances;
    this.sites = sites;
    this.counts = counts;
    this.clock = clock;
    this.settings = settings;
  }

  @Allowed(scope = "Observation.r")
  @Description(
      "Each facility's status and latest counts with their age, and totals; also _format=csv or geojson.")
  @Operation(
      name = "$capacity",
      typeName = "Location",
      idempotent = true,
      manualResponse = true,
      returnParameters = {
        @OperationParam(name = "at", type = InstantType.class, min = 1, max = 1),
        @OperationParam(name = "stale-after", typeName = "Duration", min = 1, max = 1),
        @OperationParam(name = "facilities", type = IntegerType.class, min = 1, max = 1),
        @OperationParam(name = "fresh", type = IntegerType.class, min = 1, max = 1),
        @OperationParam(name = "stale", type = IntegerType.class, min = 1, max = 1),
        @OperationParam(name = "silent", type = IntegerType.class, min = 1, max = 1),
        @OperationParam(name = "matches", type = IntegerType.class, max = 1),
        @OperationParam(name = "unplaced", type = IntegerType.class, max = 1),
        @OperationParam(name = "undescribed", type = IntegerType.class, max = 1),
        @OperationParam(name = "total", max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "facility", max = OperationParam.MAX_UNLIMITED)
      })
  public void capacity(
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
      @Description(
              "List only the facilities with a fresh count of at least this many of one of the figures.")
          @OperationParam(name = "min", max = 1)
          @Nullable IntegerType min,
      @Description("Answer as of this past instant, not as of now.")
          @OperationParam(name = "at", max = 1)
          @Nullable StringType at,
      @Description("The age beyond which a count is stale, such as 90m; the server has a default.")
          @OperationParam(name = "stale-after", max = 1)
          @Nullable StringType staleAfter,
      @Description("Give the totals without the facilities.")
          @OperationParam(name = "totals-only", max = 1)
          @Nullable BooleanType totalsOnly,
      @Description("List at most this many facilities; the totals still cover all.")
          @OperationParam(name = "_count", max = 1)
          @Nullable IntegerType count,
      @Description("Skip this many facilities of the list.")
          @OperationParam(name = "_offset", max = 1)
          @Nullable IntegerType offset,
      @Description(
              "List by name, county, status, age or count (of the first figure); a minus before it reverses it.")
          @OperationParam(name = "_sort", max = 1)
          @Nullable StringType sort,
      @Description("Only the facilities of these counties.")
          @OperationParam(name = "county", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> county,
      @Description(
              "Only the facilities with each of these words in their name, city, county, state or numbers.")
          @OperationParam(name = "search", max = 1)
          @Nullable StringType search,
      @Description("List only the facilities that are fresh, stale or silent.")
          @OperationParam(name = "reporting", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> reporting,
      ServletRequestDetails request)
      throws IOException {
    FacilityFilter selection =
        FacilityFilter.of(facility, plan, group, state, near, capability).narrowed(county, search);
    List<Reporting> wanted =
        CapacityArguments.values(reporting).stream().map(CapacityOperation::reporting).toList();
    List<Figure> figures = CapacityArguments.figures(figure);
    Optional<Integer> least = CapacityArguments.number(min, "min", 0);
    if (least.isPresent() && figures.isEmpty()) {
      throw new InvalidResourceException("min", "also give the figure that must reach it");
    }
    Instant now = clock.now();
    Optional<Instant> past = CapacityArguments.past(at, "at", now);

    List<SelectedFacility> all = sites.select(selection, past.orElse(null));
    List<SelectedFacility> placed = selection.passing(all);
    List<String> ids = placed.stream().map(SelectedFacility::id).toList();
    Duration limit =
        CapacityArguments.duration(staleAfter, "stale-after").orElse(settings.staleAfter());
    var snapshot =
        new CapacitySnapshot(
            past.orElse(now),
            limit,
            figures,
            placed,
            past.map(then -> counts.asOf(ids, figures, then, limit))
                .orElseGet(
                    () ->
                        ambulances.beside(
                            counts.latest(ids, figures, now, limit), placed, figures, now, limit)));
    List<Entry> matches =
        snapshot.entries().stream()
            .filter(entry -> least.map(floor -> reaches(snapshot, entry, floor)).orElse(true))
            .filter(entry -> wanted.isEmpty() || wanted.contains(snapshot.reporting(entry)))
            .collect(Collectors.toCollection(ArrayList::new));
    CapacityArguments.text(sort).ifPresent(key -> matches.sort(FacilityOrder.of(key, figures)));
    List<Entry> listed =
        matches.stream()
            .skip(CapacityArguments.number(offset, "_offset", 0).orElse(0))
            .limit(CapacityArguments.number(count, "_count", 0).orElse(Integer.MAX_VALUE))
            .toList();

    boolean bare = totalsOnly != null && Boolean.TRUE.equals(totalsOnly.getValue());
    if (CapacityGeoJson.isWanted(request)) {
      if (bare) {
        throw new InvalidResourceException(
            "totals-only", "GeoJSON has no totals; leave one of the two out");
      }
      CapacityGeoJson.send(snapshot, listed, request.getServletResponse());
      return;
    }
    new CapacityAnswer(
            snapshot,
            bare ? null : listed,
            matches.size(),
            selection.unplaced(all),
            selection.undescribed(all))
        .send(request, "capacity");
  }

  /** A stale count is no promise of a bed. */
  private static boolean reaches(CapacitySnapshot snapshot, Entry entry, int floor) {
    return entry.counts().stream()
        .anyMatch(count -> count.value() >= floor && !snapshot.isStale(count));
  }

  private static Reporting reporting(String code) {
    return Arrays.stream(Reporting.values())
        .filter(each -> each.code().equals(code))
        .findFirst()
        .orElseThrow(() -> new InvalidResourceException("reporting", "use fresh, stale or silent"));
  }
}
