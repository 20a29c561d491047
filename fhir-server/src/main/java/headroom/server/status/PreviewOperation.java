package headroom.server.status;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.Invalid;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.Change;
import headroom.rules.engine.Engine;
import headroom.rules.engine.Outcome;
import headroom.rules.engine.Refusal;
import headroom.rules.plan.Plan;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.plans.Actors;
import headroom.server.plans.Commands;
import headroom.server.rest.FhirProvider;
import headroom.subscriptions.plan.PlanRunner;
import headroom.subscriptions.plan.Refusals;
import headroom.subscriptions.plan.RunningPlan;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Tells what a declaration would do, so that a nurse can be warned before it trips a rule. */
@Component
public final class PreviewOperation implements FhirProvider {
  private final DeclarationWriter writer;
  private final PlanRunner runner;

  PreviewOperation(DeclarationWriter writer, PlanRunner runner) {
    this.writer = writer;
    this.runner = runner;
  }

  @Operation(name = "$preview", typeName = "Observation")
  @Description(
      "Tells which modes and statuses a declaration would change, or why it would be refused. It stores nothing.")
  @Allowed(
      roles = {
        Role.HOSPITAL,
        Role.DISPATCHER,
        Role.COORDINATOR,
        Role.HEALTH_DEPARTMENT,
        Role.APPROVER
      },
      scope = "Observation.c")
  public Parameters preview(
      @OperationParam(name = "declaration", min = 1, max = 1)
          @Description("The status Observation.")
          @Nullable Observation observation,
      RequestDetails request) {
    if (observation == null || !StatusDeclaration.is(observation)) {
      throw new Invalid("declaration", "give an Observation with the code ed-status");
    }
    StatusDeclaration declaration = StatusDeclaration.read(observation);
    RunningPlan running = runner.current(writer.planOf(observation));
    Plan plan = running.plan();
    Outcome outcome =
        Engine.apply(
            plan,
            running.state(),
            Declarations.command(
                Actors.of(Caller.of(request), plan.id()),
                observation.getSubject().getReferenceElement().getIdPart(),
                Declarations.status(plan, declaration),
                declaration,
                declaration.start(),
                "preview"),
            running.state().clock());
    if (outcome instanceof Refusal refusal) {
      throw Refusals.error(refusal, Declarations::element);
    }
    Parameters result = Commands.describe(plan, (Change) outcome);
    // Nothing was stored, so these would refer to nothing.
    result.getParameter().removeIf(parameter -> parameter.getName().equals("task"));
    result
        .getParameter()
        .forEach(parameter -> parameter.getPart().removeIf(part -> part.getName().equals("flag")));
    return result;
  }
}
