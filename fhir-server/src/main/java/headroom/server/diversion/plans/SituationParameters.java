package headroom.server.diversion.plans;

import headroom.profiles.Parts;
import headroom.rules.engine.Views;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.view.Activation;
import headroom.rules.view.Declaration;
import headroom.rules.view.Duty;
import headroom.rules.view.EdLoad;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Situation;
import headroom.rules.view.Subject;
import headroom.rules.view.Tally;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.util.Map;
import java.util.Set;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/** A plan's whole present situation, as Parameters. It holds nothing about any one patient. */
final class SituationParameters {
  private final Plan plan;
  private final Situation situation;
  private final Parts parts;
  private final Map<String, EdLoad> loads;

  private SituationParameters(RunningPlan running, Parameters parameters) {
    this.plan = running.plan();
    this.situation = Views.situation(plan, running.state());
    this.parts = Parts.of(parameters);
    this.loads = Views.loads(plan, running.state());
  }

  static Parameters of(RunningPlan running) {
    var parameters = new Parameters();
    new SituationParameters(running, parameters).write(running.version());
    return parameters;
  }

  private void write(int version) {
    parts
        .code("plan", plan.id())
        .text("title", plan.title())
        .number("version", version)
        .code("zone", plan.zone().getId())
        .time("at", situation.at())
        .time("next-roll-call", situation.nextRollCall());
    situation.facilities().forEach(this::facility);
    situation.modes().forEach(this::mode);
    for (Situation.Threshold threshold : situation.thresholds()) {
      parts
          .group("threshold")
          .code("mode", threshold.mode())
          .text("display", threshold.display())
          .text("among", threshold.among())
          .number("value", threshold.value())
          .number("threshold", threshold.threshold())
          .codes("counted", threshold.counted());
    }
    situation.duties().stream().filter(duty -> isPublic(duty.about())).forEach(this::duty);
    for (Situation.Pending pending : situation.pending()) {
      parts
          .group("pending")
          .code("id", pending.id())
          .text("description", pending.description())
          .text("requested-by", pending.requestedBy())
          .time("requested", pending.requested())
          .codes("approved", pending.approved())
          .codes("missing", pending.missing());
    }
    situation.unconfirmed().stream()
        .filter(notice -> isPublic(notice.about()))
        .forEach(
            notice ->
                parts.add(
                    "unconfirmed",
                    new Reference("Communication/" + HandlerResources.id(plan, notice.id()))));
    for (Tally tally : situation.rotation()) {
      parts
          .group("tally")
          .code("facility", tally.facility())
          .number("ratio", tally.ratio())
          .number("base-ratio", tally.baseRatio())
          .time("raised-until", tally.raisedUntil())
          .number("round", tally.round())
          .number("count", tally.count())
          .number("slots-left", tally.slotsLeft());
    }
  }

  private void facility(FacilityStatus status) {
    Facility facility = plan.facility(status.facility());
    Parts part =
        parts
            .group("facility")
            .code("id", facility.id())
            .text("name", facility.name())
            .code("kind", facility.kind().code())
            .codes("group", facility.groups())
            .add("latitude", new DecimalType(facility.position().latitude()))
            .add("longitude", new DecimalType(facility.position().longitude()))
            .code("effective", status.effective().code())
            .time("since", status.since())
            .text("rule", status.rule())
            .text("reason", status.reason())
            .time("last-report", status.lastReport())
            .time("update-due", status.updateDue())
            .flag("overdue", status.overdue())
            .flag("assumed", status.assumed())
            .number("inbound", situation.inbound().getOrDefault(facility.id(), 0));
    EdLoad load = loads.get(facility.id());
    if (load != null) {
      part.number("waiting", load.waiting()).time("waiting-since", load.waitingSince());
    }
    declaration(part.group("declared"), status.declared());
    status.services().forEach(service -> declaration(part.group("service"), service));
    status.also().forEach(other -> declaration(part.group("also"), other));
    for (FacilityStatus.Outage outage : status.planned()) {
      part.group("planned")
          .add("declaration", new Reference("Observation/" + outage.id()))
          .code("status", outage.status())
          .code("service", outage.service())
          .time("start", outage.start())
          .time("end", outage.end());
    }
  }

  private static void declaration(Parts part, Declaration declaration) {
    part.code("service", declaration.service())
        .code("status", declaration.status())
        .text("display", declaration.display())
        .code("effective", declaration.effective().code())
        .time("since", declaration.since())
        .text("reason", declaration.reason())
        .text("authorized-by", declaration.authorizedBy())
        .codes("affects", declaration.affects())
        .time("expires", declaration.expires());
  }

  private void mode(Activation mode) {
    parts
        .group("mode")
        .code("code", mode.mode())
        .text("display", mode.display())
        .code("stage", mode.stage().code())
        .text("about", plan.mode(mode.mode()).about())
        .text("reason", mode.reason())
        .add(
            "flag",
            mode.start() == null
                ? null
                : new Reference("Flag/" + HandlerResources.id(plan, mode.id())))
        .time("proposed", mode.proposed())
        .time("start", mode.start())
        .time("scheduled-end", mode.scheduledEnd())
        .time("next-survey", mode.nextSurvey())
        .time("survey-decision", mode.surveyDecision());
  }

  private void duty(Duty duty) {
    parts
        .group("duty")
        .add("task", new Reference("Task/" + HandlerResources.id(plan, duty.id())))
        .code("code", duty.code().code())
        .text("description", duty.description())
        .code("facility", duty.facility())
        .code("role", duty.role())
        .time("due", duty.due())
        .flag("overdue", duty.overdue());
  }

  private static boolean isPublic(@Nullable Subject about) {
    return about == null
        || !Set.of(
                Subject.Kind.RUN,
                Subject.Kind.MISSION,
                Subject.Kind.BED_CASE,
                Subject.Kind.QUALITY_REPORT)
            .contains(about.kind());
  }
}
