package headroom.server.diversion.plans;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.Parts;
import headroom.rules.language.RegisteredSite;
import headroom.rules.language.StarterPlan;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.server.access.Allowed;
import headroom.server.access.Role;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Drafts a first plan for some registered facilities, as {@code plan init} does. */
@Component
public final class StarterOperation implements FhirProvider {
  private static final int MANY = OperationParam.MAX_UNLIMITED;

  private final RegisteredSites sites;
  private final FacilityDirectory directory;
  private final PlanStore plans;

  StarterOperation(RegisteredSites sites, FacilityDirectory directory, PlanStore plans) {
    this.sites = sites;
    this.directory = directory;
    this.plans = plans;
  }

  @Operation(
      name = "$starter",
      typeName = "PlanDefinition",
      returnParameters = {
        @OperationParam(name = "source", typeName = "string", min = 1, max = 1),
        @OperationParam(name = "ed", typeName = "Reference", min = 1, max = MANY),
        @OperationParam(name = "left-out", max = MANY)
      })
  @Description(
      "Drafts the YAML of a starter plan for some registered facilities. It stores nothing: $load runs it.")
  @Allowed(roles = Role.ADMIN, scope = "PlanDefinition.r")
  public Parameters starter(
      @OperationParam(name = "id", min = 1, max = 1) @Description("The new plan's id.")
          @Nullable StringType id,
      @OperationParam(name = "title", min = 1, max = 1) @Description("Its title.")
          @Nullable StringType title,
      @OperationParam(name = "zone", min = 1, max = 1)
          @Description("Its time zone, such as America/Denver.")
          @Nullable StringType zone,
      @OperationParam(name = "facility", min = 1, max = MANY)
          @Description("The id of a registered facility that is in no plan.")
          @Nullable List<StringType> facility) {
    var starter =
        new StarterPlan(
            RequiredParameters.text(id, "id"),
            RequiredParameters.text(title, "title"),
            zone(RequiredParameters.text(zone, "zone")),
            List.of(),
            List.of());
    if (plans.source(starter.id(), 1).isPresent()) {
      throw new InvalidResourceException(
          "id", "a plan of this name runs already, and would be replaced; choose another");
    }
    Set<String> wanted =
        Stream.ofNullable(facility)
            .flatMap(List::stream)
            .map(each -> requireFree(RequiredParameters.text(each, "facility")))
            .collect(Collectors.toSet());
    if (wanted.isEmpty()) {
      throw new InvalidResourceException("facility", "choose at least one");
    }
    List<RegisteredSite> chosen =
        sites.snapshot().get().stream().filter(site -> wanted.contains(site.id())).toList();
    Plan plan;
    try {
      plan = starter.of(chosen);
    } catch (InvalidFileException e) {
      throw Outcomes.error(
          422,
          IssueType.INVALID,
          e.problems().stream()
              .map(
                  problem ->
                      (problem.message() + " " + Objects.toString(problem.suggestion(), ""))
                          .strip())
              .collect(Collectors.joining(" ")));
    }
    var answer = new Parameters();
    Parts parts = Parts.of(answer).text("source", plan.text());
    plan.eds().forEach(ed -> parts.add("ed", HandlerResources.location(plan, ed.id())));
    starter
        .leftOut(chosen)
        .forEach(
            (site, why) ->
                parts
                    .group("left-out")
                    .add("facility", new Reference("Location/" + site.id()).setDisplay(site.name()))
                    .text("reason", why));
    return answer;
  }

  private String requireFree(String id) {
    RegisteredFacility facility =
        directory
            .find(id)
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "facility", id + " is not registered; give the id of its Location"));
    if (facility.plan() != null || !facility.active()) {
      throw new InvalidResourceException(
          "facility",
          facility.name()
              + (facility.active() ? " is in another plan already" : " has closed")
              + "; leave it out");
    }
    return id;
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InvalidResourceException("zone", "give a time zone such as America/Denver");
    }
  }
}
