package headroom.server.diversion.duties;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.view.QualityReport;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.DutyQuestions;
import headroom.subscriptions.handlers.QualityHandler;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.TaskCode;
import java.util.Set;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Filing a quality report, and the blinded view of those filed. */
@Component
public final class QualityOperations implements FhirProvider {
  private final PlanRunner runner;
  private final Store store;

  QualityOperations(PlanRunner runner, Store store) {
    this.runner = runner;
    this.store = store;
  }

  @Operation(name = "$file-quality-report", typeName = "PlanDefinition")
  @Description(
      "Files a concern about diversion with the plan's reviewer. It must hold no patient's details.")
  @Allowed(scope = "")
  public Parameters file(
      @IdParam IdType id,
      @OperationParam(name = "submitter", min = 1, max = 1) @Description("Who files it.")
          @Nullable StringType submitter,
      @OperationParam(name = "title", max = 1) @Description("The submitter's title.")
          @Nullable StringType title,
      @OperationParam(name = "contact", max = 1) @Description("How to reach the submitter.")
          @Nullable StringType contact,
      @OperationParam(name = "agency", max = 1)
          @Description("The submitter's institution or agency.")
          @Nullable StringType agency,
      @OperationParam(name = "occurred", min = 1, max = 1) @Description("When it happened.")
          @Nullable DateTimeType occurred,
      @OperationParam(name = "involved", max = 1) @Description("The other institution or agency.")
          @Nullable StringType involved,
      @OperationParam(name = "details", min = 1, max = 1) @Description("What happened.")
          @Nullable StringType details,
      RequestDetails request) {
    var form =
        new QualityReport.Form(
            RequiredParameters.text(submitter, "submitter"),
            RequiredParameters.textOrNull(title),
            RequiredParameters.textOrNull(contact),
            RequiredParameters.textOrNull(agency),
            FhirTimes.read(RequiredParameters.value(occurred, "occurred"), "occurred"),
            RequiredParameters.textOrNull(involved),
            RequiredParameters.text(details, "details"));
    // Anyone may file, so the login needs no role in this plan.
    var filer = new Actor(Caller.of(request).id(), Set.of(), Set.of());
    return runner.withTurn(
        id.getIdPart(),
        turn ->
            CommandRunner.describe(
                turn.plan(), turn.run(new Command.FileQualityReport(filer, form))));
  }

  @Operation(name = "$blinded-reports", typeName = "PlanDefinition", idempotent = true)
  @Description(
      "Lists the plan's latest 1,000 quality reports, without the names of people or institutions.")
  @Allowed(
      roles = {Role.APPROVER, Role.DISPATCHER, Role.COORDINATOR, Role.HEALTH_DEPARTMENT},
      scope = "Task.r")
  public Parameters blinded(@IdParam IdType id, RequestDetails request) {
    String plan = runner.current(id.getIdPart()).plan().id();
    if (!Caller.of(request).inPlan(plan)) {
      throw Actors.outsider(plan);
    }
    var parameters = new Parameters();
    for (Task report :
        store.search(
            Task.class,
            "code="
                + TaskCode.QUALITY_REPORT.code()
                + "&plan="
                + plan
                + "&_sort=-authored-on&_count=1000")) {
      // The month alone: a day and an hour would point to the people on shift.
      Parts.of(parameters)
          .group("report")
          .add(
              "filed",
              new DateType(
                  report
                      .getAuthoredOnElement()
                      .getValueAsString()
                      .substring(0, "2027-01".length())))
          .code("stage", report.getBusinessStatus().getCodingFirstRep().getCode())
          .text("details", DutyQuestions.read(report).get(QualityHandler.BLINDED));
    }
    return parameters;
  }
}
