package headroom.subscriptions.handlers;

import static java.util.Objects.requireNonNull;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.view.QualityReport;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;

/** Keeps a Task for each quality report, which only its filer and the plan's reviewer may read. */
public final class QualityHandler implements EffectHandler {
  /** The code of the output that holds the report with its names removed. */
  public static final String BLINDED = "blinded";

  public static final String STAGES = Canonical.codeSystem("quality-stage");

  private final Store store;

  public QualityHandler(Store store) {
    this.store = store;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.QualityReportChanged change) {
      Plan plan = turn.plan();
      Task task =
          task(plan, change.report())
              .setLastModifiedElement(FhirTimes.dateTime(change.cause().at()));
      Audience.set(
          task,
          List.of(
              Audience.login(change.report().filedBy()),
              Audience.role(requireNonNull(plan.duties().qualityReview()).by(), plan.id())));
      store.put(HandlerResources.stamp(task, plan, change.cause()));
    }
  }

  private static Task task(Plan plan, QualityReport report) {
    QualityReport.Form form = report.form();
    var task =
        new Task()
            .setStatus(
                report.stage() == QualityReport.Stage.OPEN
                    ? Task.TaskStatus.INPROGRESS
                    : Task.TaskStatus.COMPLETED)
            .setBusinessStatus(new CodeableConcept(new Coding(STAGES, report.stage().code(), null)))
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.QUALITY_REPORT.concept())
            .setDescription(form.details())
            .setAuthoredOnElement(FhirTimes.dateTime(report.filed()));
    task.setId(HandlerResources.id(plan, report.id()));
    task.addInput()
        .setType(DutyQuestions.concept("occurred"))
        .setValue(FhirTimes.dateTime(form.occurred()));
    DutyQuestions.addInput(task, "submitter", form.submitter());
    DutyQuestions.addInput(task, "title", form.title());
    DutyQuestions.addInput(task, "contact", form.contact());
    DutyQuestions.addInput(task, "agency", form.agency());
    DutyQuestions.addInput(task, "involved", form.involved());
    report
        .followUp()
        .forEach(
            (code, answer) ->
                task.addOutput()
                    .setType(DutyQuestions.concept(code))
                    .setValue(new StringType(answer)));
    task.addOutput()
        .setType(DutyQuestions.concept(BLINDED))
        .setValue(new StringType(report.blinded()));
    return task;
  }
}
