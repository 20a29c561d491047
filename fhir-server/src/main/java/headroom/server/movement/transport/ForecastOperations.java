package headroom.server.movement.transport;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.Outcomes;
import headroom.profiles.Parts;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.plan.Plan;
import headroom.rules.view.Forecast;
import headroom.rules.view.Repatriation;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RunningPlan;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Tells how much transport is still to be found, for open requests and for return trips. */
@Component
public final class ForecastOperations implements FhirProvider {
  private final PlanRunner runner;

  ForecastOperations(PlanRunner runner) {
    this.runner = runner;
  }

  @Operation(name = "$forecast", typeName = "PlanDefinition", idempotent = true)
  @Description(
      "Gives the need that the units on the board do not meet, by level of care, and the return trips to expect.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER, Role.APPROVER, Role.HEALTH_DEPARTMENT},
      scope = "PlanDefinition.r")
  public Parameters forecast(@IdParam IdType id, RequestDetails request) {
    Caller caller = Caller.of(request);
    RunningPlan running = runner.current(id.getIdPart());
    Plan plan = running.plan();
    if (!caller.has(Role.HEALTH_DEPARTMENT)) {
      Actors.of(caller, plan.id());
    }
    if (plan.transport() == null) {
      throw Outcomes.error(
          422, IssueType.BUSINESSRULE, "The plan " + plan.id() + " arranges no transport.");
    }
    Forecast forecast = Views.forecast(plan, running.state());
    var answer = new Parameters();
    Parts parts = Parts.of(answer);
    for (Forecast.Need need : forecast.levels()) {
      parts
          .group("level")
          .code("care-level", need.level().code())
          .number("patients", need.patients())
          .number("free-seats", need.freeSeats())
          .number("unmet", need.unmet());
    }
    forecast.repatriation().forEach(line -> describe(plan, line, parts));
    parts
        .number("returns", forecast.returns())
        .number("spare-seats", forecast.spareSeats())
        .number("shortfall", forecast.shortfall());
    return answer;
  }

  @Operation(name = "$report-census", typeName = "PlanDefinition")
  @Description(
      "Takes a facility's census, and returns how many of its patients may need the state to take them back.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.HOSPITAL},
      scope = "Task.u")
  public Parameters reportCensus(
      @IdParam IdType id,
      @OperationParam(name = "facility", min = 1, max = 1) @Description("The facility's id.")
          @Nullable CodeType facility,
      @OperationParam(name = "admitted", min = 1, max = 1)
          @Description("All patients admitted during the incident.")
          @Nullable IntegerType admitted,
      @OperationParam(name = "present", min = 1, max = 1) @Description("Patients there now.")
          @Nullable IntegerType present,
      @OperationParam(name = "brought", max = 1)
          @Description(
              "Patients whom the state brought; by default, those of the missions completed to it.")
          @Nullable IntegerType brought,
      RequestDetails request) {
    String site = RequiredParameters.text(facility, "facility");
    return runner.withTurn(
        id.getIdPart(),
        turn -> {
          turn.run(
              new TransportCommand.ReportCensus(
                  Actors.of(Caller.of(request), id.getIdPart()),
                  site,
                  RequiredParameters.value(admitted, "admitted").getValue(),
                  RequiredParameters.value(present, "present").getValue(),
                  brought == null ? null : brought.getValue()));
          var answer = new Parameters();
          Views.forecast(turn.plan(), turn.state()).repatriation().stream()
              .filter(line -> line.facility().equals(site))
              .forEach(line -> describe(turn.plan(), line, Parts.of(answer)));
          return answer;
        });
  }

  private static void describe(Plan plan, Repatriation line, Parts parts) {
    parts
        .group("repatriation")
        .code("facility", line.facility())
        .text("name", HandlerResources.location(plan, line.facility()).getDisplay())
        .number("brought", line.brought())
        .number("admitted", line.admitted())
        .number("present", line.present())
        .number("estimate", line.estimate())
        .text("team", line.team() == null ? null : line.team().name());
  }
}
