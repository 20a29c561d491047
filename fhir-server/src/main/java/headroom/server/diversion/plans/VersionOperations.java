package headroom.server.diversion.plans;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.UnprocessableEntityException;
import headroom.profiles.Outcomes;
import headroom.rules.audit.AuditReport;
import headroom.rules.audit.PlanAudit;
import headroom.rules.language.Plans;
import headroom.rules.language.RegisteredSite;
import headroom.rules.language.SiteWarnings;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.rules.yaml.TextFile;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RawBodies;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.fhir.rest.WarningHeaders;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Loads a plan into the running server, and gives back the text of any version. */
@Component
public final class VersionOperations implements FhirProvider {
  private static final String FILE = "plan";

  private final PlanLoader loader;
  private final PlanRunner runner;
  private final PlanStore plans;
  private final RegisteredSites sites;

  VersionOperations(PlanLoader loader, PlanRunner runner, PlanStore plans, RegisteredSites sites) {
    this.sites = sites;
    this.loader = loader;
    this.runner = runner;
    this.plans = plans;
  }

  @Operation(name = "$load", typeName = "PlanDefinition", manualRequest = true)
  @Description(
      "Starts a plan, or moves a running one to a new version. The body is the plan's YAML, or Parameters with it as 'source'.")
  @Allowed(roles = Role.ADMIN, scope = "PlanDefinition.u", audit = AuditAct.ADMINISTERED)
  public PlanDefinition load(RequestDetails request) {
    Supplier<List<RegisteredSite>> register = sites.snapshot();
    Plan plan = parse(request, register);
    List<String> warnings = SiteWarnings.of(plan, register.get());
    PlanDefinition loaded = loader.load(plan, Caller.of(request).id());
    List<String> findings =
        PlanAudit.of(plan).findings().stream().map(AuditReport.Finding::words).toList();
    // Only so many fit in the headers, so the two kinds take turns.
    WarningHeaders.add(
        request,
        IntStream.range(0, Math.max(findings.size(), warnings.size()))
            .boxed()
            .flatMap(
                index ->
                    Stream.of(findings, warnings)
                        .filter(kind -> index < kind.size())
                        .map(kind -> kind.get(index)))
            .toList());
    return loaded;
  }

  private static Plan parse(RequestDetails request, Supplier<List<RegisteredSite>> register) {
    try {
      String text =
          RawBodies.isFhir(request)
              ? RequiredParameters.value(
                      RawBodies.parameters(request).getParameterValue("source"), "source")
                  .primitiveValue()
              : TextFile.decode(FILE, request.loadRequestContents());
      return UnknownFigures.refuse(Plans.parse(FILE, text, register), FILE);
    } catch (InvalidFileException e) {
      var outcome = new OperationOutcome();
      e.problems()
          .forEach(
              problem ->
                  outcome.addIssue(
                      Outcomes.of(IssueType.INVALID, null, problem.toString()).getIssueFirstRep()));
      throw new UnprocessableEntityException(e.getMessage(), outcome);
    }
  }

  @Operation(
      name = "$source",
      typeName = "PlanDefinition",
      idempotent = true,
      returnParameters = {
        @OperationParam(name = "version", typeName = "integer", min = 1, max = 1),
        @OperationParam(name = "source", typeName = "string", min = 1, max = 1)
      })
  @Description("Gives the YAML of a plan.")
  @Allowed(scope = "PlanDefinition.r")
  public Parameters source(
      @IdParam IdType id,
      @OperationParam(name = "version", max = 1)
          @Description("An earlier version; by default the running one.")
          @Nullable IntegerType version) {
    int wanted =
        version == null || !version.hasValue()
            ? runner.current(id.getIdPart()).version()
            : version.getValue();
    String source =
        plans
            .source(id.getIdPart(), wanted)
            .orElseThrow(
                () ->
                    Outcomes.error(
                        404, IssueType.NOTFOUND, "version", "this plan has no version " + wanted));
    return new Parameters().addParameter("version", wanted).addParameter("source", source);
  }
}
