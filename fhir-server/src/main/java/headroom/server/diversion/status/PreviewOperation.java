package headroom.server.diversion.status;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.Engine;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.plan.Plan;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RefusalErrors;
import headroom.subscriptions.handlers.plan.RunningPlan;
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
  @Allowed(scope = "Observation.c")
  public Parameters preview(
      @OperationParam(name = "declaration", min = 1, max = 1)
          @Description("The status Observation.")
          @Nullable Observation observation,
      RequestDetails request) {
    if (observation == null || !StatusDeclaration.is(observation)) {
      throw new InvalidResourceException(
          "declaration", "give an Observation with the code ed-status");
    }
    StatusDeclaration declaration = StatusDeclaration.read(observation);
    RunningPlan running = runner.current(writer.planOf(observation));
    Plan plan = running.plan();
    Outcome outcome =
        Engine.apply(
            plan,
            running.state(),
            DeclarationTranslator.command(
                Actors.of(Caller.of(request), plan.id()),
                observation.getSubject().getReferenceElement().getIdPart(),
                DeclarationTranslator.status(plan, declaration),
                declaration,
                declaration.start(),
                "preview"),
            running.state().clock());
    if (outcome instanceof Refusal refusal) {
      throw RefusalErrors.error(refusal, DeclarationTranslator::element);
    }
    Parameters result = CommandRunner.describe(plan, (StateChange) outcome);
    // Nothing was stored, so these would refer to nothing.
    result.getParameter().removeIf(parameter -> parameter.getName().equals("task"));
    result
        .getParameter()
        .forEach(parameter -> parameter.getPart().removeIf(part -> part.getName().equals("flag")));
    return result;
  }
}
