package headroom.server.diversion.reports;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.Outcomes;
import headroom.rules.plan.Plan;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.CodedConcept;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code $report} and {@code $timeline}, as FHIR or as CSV. */
@Component
public final class ReportOperations implements FhirProvider {
  static final String START =
      "The first year, month, day or instant; by default 30 days before the end";
  static final String END =
      "The last year, month or day, or the instant to stop at; by default today";

  private final PlanRunner plans;
  private final MetricCounts tallies;
  private final PlanClock clock;

  ReportOperations(PlanRunner plans, MetricCounts tallies, PlanClock clock) {
    this.plans = plans;
    this.tallies = tallies;
    this.clock = clock;
  }

  @Description(
      "Counts diversion, activations, assignments, declines, missed duties and offload time. Add _format=csv for a table.")
  @Allowed(scope = "PlanDefinition.r")
  @Operation(
      name = "$report",
      typeName = "PlanDefinition",
      idempotent = true,
      manualResponse = true,
      returnParameters = @OperationParam(name = "return", type = MeasureReport.class, min = 1))
  public void report(
      @IdParam IdType id,
      @Description(START) @OperationParam(name = "start") @Nullable String start,
      @Description(END) @OperationParam(name = "end") @Nullable String end,
      @Description("What the rows of the CSV are: facility, the default, or mode")
          @OperationParam(name = "by")
          @Nullable String by,
      ServletRequestDetails request)
      throws IOException {
    Plan plan = plans.current(id.getIdPart()).plan();
    requireParty(Caller.of(request), plan);
    Breakdown breakdown =
        CodedConcept.withCode(
                Breakdown.values(), Objects.requireNonNullElse(by, Breakdown.FACILITY.code()))
            .orElseThrow(
                () -> Outcomes.error(400, IssueType.INVALID, "by", "use facility or mode"));
    Instant now = clock.now();
    ReportPeriod window = ReportPeriod.parse(start, end, plan.zone(), now);
    var rendering = new ReportRenderer(plan, tallies.report(plan.id(), window, now));
    ReportReply.send(
        request,
        plan.id() + "-by-" + breakdown.code(),
        () -> rendering.measureReport(window, now),
        () -> rendering.table(breakdown));
  }

  @Description(
      "Lists each stretch for which an ED was not open or a mode was active. Add _format=csv for a table.")
  @Allowed(scope = "PlanDefinition.r")
  @Operation(
      name = "$timeline",
      typeName = "PlanDefinition",
      idempotent = true,
      manualResponse = true,
      returnParameters = {
        @OperationParam(name = "period", type = Period.class, min = 1),
        @OperationParam(name = "now", type = InstantType.class, min = 1),
        @OperationParam(name = "episode", max = OperationParam.MAX_UNLIMITED),
        @OperationParam(name = "activation", max = OperationParam.MAX_UNLIMITED)
      })
  public void timeline(
      @IdParam IdType id,
      @Description(START) @OperationParam(name = "start") @Nullable String start,
      @Description(END) @OperationParam(name = "end") @Nullable String end,
      @Description("The id of the one facility whose episodes are wanted")
          @OperationParam(name = "facility")
          @Nullable String facility,
      ServletRequestDetails request)
      throws IOException {
    Plan plan = plans.current(id.getIdPart()).plan();
    if (facility != null && !plan.facilities().containsKey(facility)) {
      throw Outcomes.error(
          400,
          IssueType.INVALID,
          "facility",
          "use one of " + String.join(", ", plan.facilities().keySet()));
    }
    Instant now = clock.now();
    ReportPeriod window = ReportPeriod.parse(start, end, plan.zone(), now);
    List<Episode> episodes =
        tallies.episodes(plan.id(), window, now).stream()
            .filter(
                each ->
                    facility == null
                        || each.of() == Breakdown.MODE
                        || each.subject().equals(facility))
            .toList();
    var timeline = new Timeline(plan, episodes, window, now);
    ReportReply.send(request, plan.id() + "-timeline", timeline::parameters, timeline::table);
  }

  /** Any login may read statuses and so the timeline, but a report also tells of ambulance runs. */
  static void requireParty(Caller caller, Plan plan) {
    if (!caller.has(Role.HEALTH_DEPARTMENT)
        && !caller.inPlan(plan.id())
        && plan.facilities().keySet().stream().noneMatch(caller::actsFor)) {
      throw Access.refusal(
          "A report is for the health department and for those who take part in "
              + plan.id()
              + ".");
    }
  }
}
