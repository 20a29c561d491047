package headroom.server.diversion.duties;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Parts;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.write.WritePath;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.util.Set;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Lets the host of the roll calls record a status that another hospital gave it by radio. */
@Component
public final class RelayOperation implements FhirProvider {
  private final FacilityDirectory facilities;
  private final PlanRunner runner;
  private final PlanClock clock;
  private final WritePath writes;

  RelayOperation(
      FacilityDirectory facilities, PlanRunner runner, PlanClock clock, WritePath writes) {
    this.facilities = facilities;
    this.runner = runner;
    this.clock = clock;
    this.writes = writes;
  }

  @Operation(
      name = "$relay",
      typeName = "Observation",
      returnParameters = {
        @OperationParam(name = "declaration", typeName = "Reference", min = 1, max = 1),
        @OperationParam(name = "warning", typeName = "string", max = OperationParam.MAX_UNLIMITED)
      })
  @Description(
      "Stores a status that a hospital gave by radio, as its own. For dispatch, and for the month's roll-call host if the plan says so.")
  @Allowed(
      roles = {Role.HOSPITAL, Role.DISPATCHER},
      scope = "Observation.c")
  public Parameters relay(
      @OperationParam(name = "declaration", min = 1, max = 1)
          @Description("The status Observation.")
          @Nullable Observation declaration,
      RequestDetails request) {
    if (declaration == null || !StatusDeclaration.is(declaration)) {
      throw new InvalidResourceException(
          "declaration", "give an Observation with the code ed-status");
    }
    RegisteredFacility facility =
        facilities.resolve(declaration.getSubject(), "Observation.subject");
    if (facility.plan() == null) {
      throw new InvalidResourceException(
          "Observation.subject", facility.name() + " is in no plan, so it has no status");
    }
    Plan plan = runner.current(facility.plan()).plan();
    Caller caller = Caller.of(request);
    String host = declaringHost(plan);
    declaration.getPerformer().clear();
    if (host != null && caller.has(Role.HOSPITAL) && caller.facilities().contains(host)) {
      declaration.addPerformer(HandlerResources.organization(plan, host));
      // For this one write, the host has the rights of the hospital that called, and no others.
      caller =
          new Caller(
              caller.id(),
              Set.of(Role.HOSPITAL.code()),
              Set.of(facility.id()),
              Set.of(plan.id()),
              caller.scopes());
    } else if (caller.inPlan(plan.id())
        && (caller.has(Role.DISPATCHER) || caller.has(Role.ADMIN))) {
      declaration.addPerformer(
          HandlerResources.role(plan, Roles.DISPATCHER).setDisplay("Dispatch"));
    } else {
      throw Access.refusal(
          "Only dispatch"
              + (host == null ? "" : " or this month's host, " + plan.facility(host).name() + ",")
              + " may record a status given by radio.");
    }
    Written written = writes.create(declaration, caller);
    var answer = new Parameters();
    Parts parts =
        Parts.of(answer)
            .add("declaration", new Reference("Observation/" + written.resource().getIdPart()));
    written.warnings().forEach(warning -> parts.text("warning", warning));
    return answer;
  }

  private @Nullable String declaringHost(Plan plan) {
    DutyRules.RollCalls calls = plan.duties().rollCalls();
    return calls == null || !calls.hostDeclares()
        ? null
        : calls.hosts().get(clock.now().atZone(plan.zone()).getMonth());
  }
}
