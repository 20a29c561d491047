package headroom.server.movement.runs;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.Parts;
import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunScene;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.view.Advice;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.PlanChoice;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.fhir.rest.WarningHeaders;
import headroom.server.fhir.write.WritePath;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.FreshCounts;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RefusalErrors;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.subscriptions.handlers.runs.AssignmentTasks;
import headroom.subscriptions.handlers.runs.LoadReport;
import headroom.subscriptions.handlers.runs.RunRequests;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Says where a patient should go, for the record or only as advice. */
@Component
public final class DestinationOperations implements FhirProvider {
  private final WritePath writes;
  private final RunLocks locks;
  private final PlanRunner runner;
  private final PlanChoice plans;
  private final FacilityDirectory facilities;
  private final Transactions transactions;
  private final FreshCounts counts;

  DestinationOperations(
      WritePath writes,
      RunLocks locks,
      PlanRunner runner,
      PlanChoice plans,
      FacilityDirectory facilities,
      Transactions transactions,
      FreshCounts counts) {
    this.counts = counts;
    this.writes = writes;
    this.locks = locks;
    this.runner = runner;
    this.plans = plans;
    this.facilities = facilities;
    this.transactions = transactions;
  }

  @Operation(name = "$request-destination", typeName = "Encounter")
  @Description(
      "Opens an ambulance run, as posting its Encounter does, and returns its assignment Task.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = "Task.r")
  public Task requestDestination(
      @OperationParam(name = "run", min = 1, max = 1)
          @Description("The run. It may also be the whole body.")
          @Nullable Encounter run,
      RequestDetails request) {
    if (run == null) {
      throw Outcomes.error(
          400,
          IssueType.REQUIRED,
          "run",
          "send the run's Encounter, as the body or as this parameter");
    }
    Written written =
        transactions.run(
            () -> {
              Written opened = writes.create(run, Caller.of(request));
              Task task =
                  locks
                      .assignment(opened.resource())
                      .orElseThrow(
                          () ->
                              new InvalidResourceException(
                                  "Encounter.status",
                                  "this run is an arrival, which needs no destination; ask with in-progress and a new run number"));
              return new Written(task, opened.created(), opened.warnings());
            });
    WarningHeaders.add(request, written.warnings());
    return (Task) written.resource();
  }

  @Operation(
      name = "$advise",
      typeName = "Encounter",
      returnParameters = {
        @OperationParam(name = "advice", max = 1),
        @OperationParam(name = "assignment", type = Task.class, max = 1),
        @OperationParam(
            name = "warning",
            type = StringType.class,
            max = OperationParam.MAX_UNLIMITED)
      })
  @Description(
      "Tells what the plan says about a patient and one ED, and where it would send the patient now. It records nothing.")
  @Allowed(scope = "PlanDefinition.r")
  public Parameters advise(
      @OperationParam(name = "run", max = 1)
          @Description("The run as it would be posted; without it, a stable adult.")
          @Nullable Encounter run,
      @OperationParam(name = "facility", max = 1)
          @Description("The id of the ED to ask about; without it, the run needs a scene.")
          @Nullable CodeType facility,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    Encounter asked = run == null ? new Encounter() : run;
    String ed = RequiredParameters.textOrNull(facility);
    String ofEd =
        ed == null ? null : facilities.resolve(new Reference("Location/" + ed), "facility").plan();
    RunningPlan running = runner.current(plans.mark(asked, ofEd, caller));
    Plan plan = running.plan();
    Actors.of(caller, plan.id());

    PatientFacts facts =
        PatientFacts.of(
                asked, facilities::idOf, LocalDate.ofInstant(running.state().clock(), plan.zone()))
            .within(plan.facilities().keySet());
    Patient patient = RunRequests.patient(facts);
    Optional<RunScene> scene =
        ed == null
            ? Optional.of(RunScene.required(asked, facilities::idOf))
            : RunScene.of(asked, facilities::idOf);
    var answer = new Parameters();
    try {
      if (ed != null) {
        Advice advice = Views.advice(plan, running.state(), ed, patient);
        Parts parts =
            Parts.of(answer)
                .group("advice")
                .code("facility", ed)
                .code("verdict", advice.verdict().code())
                .text("rule", advice.rule())
                .text("reason", advice.reason());
        new LoadReport(counts, running.state(), List.of(ed), null)
            .write(ed, plan.facility(ed).name(), parts::add);
      }
      scene
          .map(
              from ->
                  Views.destination(
                      plan,
                      running.state(),
                      patient,
                      RunRequests.position(from),
                      from.roadMinutes()))
          .map(
              assignment ->
                  AssignmentTasks.draft(
                      plan,
                      patient,
                      assignment,
                      LoadReport.of(counts, running.state(), assignment, false)))
          .ifPresent(
              draft -> {
                answer.addParameter().setName("assignment").setResource(draft);
                AssignmentTasks.warnings(draft)
                    .forEach(warning -> Parts.of(answer).text("warning", warning));
                WarningHeaders.add(request, AssignmentTasks.warnings(draft));
              });
    } catch (RefusedException refused) {
      throw RefusalErrors.error(
          refused.refusal(), field -> field.equals("facility") ? field : RunRequests.field(field));
    }
    facts.warnings().forEach(warning -> Parts.of(answer).text("warning", warning));
    scene
        .flatMap(from -> Views.doubtAbout(plan, RunRequests.position(from)))
        .ifPresent(warning -> Parts.of(answer).text("warning", warning));
    return answer;
  }
}
