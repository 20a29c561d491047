package headroom.server.diversion.plans;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import headroom.server.access.Allowed;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.handlers.plan.PlanRunner;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.springframework.stereotype.Component;

/** Tells how a plan stands. */
@Component
public final class SituationOperations implements FhirProvider {
  private final PlanRunner runner;

  SituationOperations(PlanRunner runner) {
    this.runner = runner;
  }

  @Operation(name = "$situation", typeName = "PlanDefinition", idempotent = true)
  @Description(
      "Gives the plan's present situation: each status with its reason, modes, thresholds, open duties and the rotation.")
  @Allowed(scope = "PlanDefinition.r")
  public Parameters situation(@IdParam IdType id) {
    return SituationParameters.of(runner.current(id.getIdPart()));
  }

  @Operation(name = "$choices", typeName = "PlanDefinition", idempotent = true)
  @Description("Lists the plan's statuses and modes, with who may choose each and what it needs.")
  @Allowed(scope = "PlanDefinition.r")
  public Parameters choices(@IdParam IdType id) {
    return ChoiceParameters.of(runner.current(id.getIdPart()).plan());
  }
}
