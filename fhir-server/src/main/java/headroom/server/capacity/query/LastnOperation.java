package headroom.server.capacity.query;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import com.google.common.collect.Lists;
import headroom.profiles.Outcomes;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.Store;
import headroom.terminology.Figure;
import headroom.terminology.ObservationCode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code Observation/$lastn}, in which each figure and the status are a group of their own. */
@Component
public final class LastnOperation implements FhirProvider {
  /** The answer is one page, of about 10 MB at this size. */
  static final int MOST_OBSERVATIONS = 6000;

  /** Ids per search, to keep each statement small. */
  private static final int BATCH = 500;

  private final FacilityFinder sites;
  private final NewestObservations newest;
  private final Store store;
  private final Access access;

  LastnOperation(FacilityFinder sites, NewestObservations newest, Store store, Access access) {
    this.sites = sites;
    this.newest = newest;
    this.store = store;
    this.access = access;
  }

  @Allowed(scope = "Observation.r")
  @Description(
      "For each facility, the newest reports of each figure and the newest status declarations.")
  @Operation(
      name = "$lastn",
      typeName = "Observation",
      idempotent = true,
      returnParameters = @OperationParam(name = "return", type = Bundle.class, min = 1, max = 1))
  public Bundle lastn(
      @Description(CapacityArguments.FACILITY)
          @OperationParam(name = "subject", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> subject,
      @Description(CapacityArguments.PLAN)
          @OperationParam(name = "plan", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> plan,
      @Description(CapacityArguments.CAPABILITY)
          @OperationParam(name = "capability", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> capability,
      @Description("Only these groups: figures, capacity-report or ed-status.")
          @OperationParam(name = "code", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> code,
      @Description("Only the Observations that have one of these categories.")
          @OperationParam(name = "category", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> category,
      @Description("How many Observations to give of each group; 1 by default.")
          @OperationParam(name = "max", max = 1)
          @Nullable IntegerType max,
      RequestDetails request) {
    FacilityFilter selection = FacilityFilter.of(subject, plan, null, null, null, capability);
    var question =
        new NewestObservations.Question(
            selection.passing(sites.select(selection, null)).stream()
                .map(SelectedFacility::id)
                .toList(),
            CapacityArguments.values(category),
            CapacityArguments.number(max, "max", 1).orElse(1));
    Set<String> ids = find(CapacityArguments.values(code), question);
    if (ids.size() > MOST_OBSERVATIONS) {
      throw Outcomes.error(
          400,
          IssueType.TOOCOSTLY,
          "max",
          "the answer would hold more than "
              + MOST_OBSERVATIONS
              + " Observations; narrow it, or use $capacity or $export");
    }
    Caller caller = Caller.of(request);
    List<Resource> found =
        load(List.copyOf(ids))
            .filter(observation -> isIn(question.categories(), observation))
            .filter(observation -> access.mayRead(caller, observation))
            .sorted(Comparator.comparing(observation -> observation.getSubject().getReference()))
            .map(Resource.class::cast)
            .toList();
    access.shown(caller, found);
    var bundle = new Bundle().setType(Bundle.BundleType.SEARCHSET).setTotal(found.size());
    bundle.setId(UUID.randomUUID().toString());
    bundle.addLink().setRelation("self").setUrl(request.getCompleteUrl().replace("|", "%7C"));
    for (Resource observation : found) {
      bundle
          .addEntry()
          .setFullUrl(request.getFhirServerBase() + "/Observation/" + observation.getIdPart())
          .setResource(observation)
          .getSearch()
          .setMode(Bundle.SearchEntryMode.MATCH);
    }
    return bundle;
  }

  private Set<String> find(List<String> codes, NewestObservations.Question question) {
    List<Figure> figures =
        codes.stream()
            .filter(
                code ->
                    !names(code, ObservationCode.CAPACITY_REPORT)
                        && !names(code, ObservationCode.ED_STATUS))
            .map(code -> CapacityArguments.figure(code, "code"))
            .toList();
    Set<String> ids = new LinkedHashSet<>();
    if (codes.stream().anyMatch(code -> names(code, ObservationCode.CAPACITY_REPORT))) {
      ids.addAll(newest.panels(question));
    }
    if (codes.isEmpty() || !figures.isEmpty()) {
      ids.addAll(newest.holding(figures, question));
    }
    if (codes.isEmpty()
        || codes.stream().anyMatch(code -> names(code, ObservationCode.ED_STATUS))) {
      ids.addAll(newest.declarations(question));
    }
    return ids;
  }

  /** The Observations, in the order of their ids. */
  private Stream<Observation> load(List<String> ids) {
    Map<String, Observation> byId = new HashMap<>();
    for (List<String> batch : Lists.partition(ids, BATCH)) {
      store
          .search(Observation.class, "_id=" + String.join(",", batch))
          .forEach(found -> byId.put(found.getIdPart(), found));
    }
    return ids.stream().map(byId::get).filter(Objects::nonNull);
  }

  private static boolean names(String token, ObservationCode code) {
    return token.equals(code.code()) || token.equals(code.token());
  }

  private static boolean isIn(List<String> categories, Observation observation) {
    return categories.isEmpty()
        || observation.getCategory().stream()
            .flatMap(category -> category.getCoding().stream())
            .anyMatch(
                coding ->
                    coding.hasCode()
                        && (categories.contains(coding.getCode())
                            || categories.contains(
                                Objects.toString(coding.getSystem(), "")
                                    + "|"
                                    + coding.getCode())));
  }
}
