package headroom.server.capacity.query;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.capacity.CapacityReport;
import headroom.profiles.capacity.SafrBundle;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.capacity.intake.CapacityHistory;
import headroom.server.capacity.intake.ReportedCount;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PlanClock;
import headroom.terminology.Figure;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code Location/[id]/$safr}: one facility's counts in the form that the CDC takes. */
@Component
public final class SafrOperation implements FhirProvider {
  private final Reads reads;
  private final CapacityHistory history;
  private final PlanClock clock;
  private final FacilityDirectory facilities;

  SafrOperation(
      Reads reads, CapacityHistory history, PlanClock clock, FacilityDirectory facilities) {
    this.facilities = facilities;
    this.reads = reads;
    this.history = history;
    this.clock = clock;
  }

  @Allowed(scope = "Observation.r")
  @Description("The facility's latest counts as a US SAFR Bundle.")
  @Operation(
      name = "$safr",
      typeName = "Location",
      idempotent = true,
      returnParameters = @OperationParam(name = "return", type = Bundle.class, min = 1, max = 1))
  public Bundle safr(
      @IdParam IdType id,
      @Description(CapacityArguments.FIGURE)
          @OperationParam(name = "figure", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> figure,
      @Description("Give the counts as of this past instant, not as of now.")
          @OperationParam(name = "at", max = 1)
          @Nullable StringType at,
      RequestDetails request) {
    var location = (Location) reads.read(Location.class, id.toVersionless(), Caller.of(request));
    if (facilities.find(id.getIdPart()).isEmpty()) {
      throw new InvalidResourceException(
          "id",
          "Location/"
              + id.getIdPart()
              + " is no facility, and SAFR reports only on those; name the facility");
    }
    List<String> facility = List.of(id.getIdPart());
    List<Figure> figures = CapacityArguments.figures(figure);
    Instant now = clock.now();
    List<ReportedCount> counts =
        CapacityArguments.past(at, "at", now)
            .map(then -> history.asOf(facility, figures, then))
            .orElseGet(() -> history.latest(facility, figures));
    if (counts.isEmpty()) {
      throw Outcomes.error(
          404, IssueType.NOTFOUND, "Location/" + id.getIdPart() + " has reported no such counts.");
    }
    Map<Instant, Map<Figure, Integer>> byTime = new TreeMap<>(Comparator.reverseOrder());
    counts.stream()
        .sorted(Comparator.comparing(count -> count.figure().name()))
        .forEach(
            count ->
                byTime
                    .computeIfAbsent(count.at(), time -> new LinkedHashMap<>())
                    .put(count.figure(), count.value()));
    return SafrBundle.of(
        location,
        byTime.entrySet().stream()
            .map(each -> new CapacityReport(each.getKey(), each.getValue()))
            .toList(),
        now);
  }
}
