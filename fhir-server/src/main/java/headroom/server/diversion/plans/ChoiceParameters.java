package headroom.server.diversion.plans;

import headroom.profiles.NeedCodes;
import headroom.profiles.Parts;
import headroom.profiles.PlanCodes;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Parameters;
import org.springframework.util.StringUtils;

/** What a plan lets people choose, and what each choice needs: enough to build a form. */
final class ChoiceParameters {
  private ChoiceParameters() {}

  static Parameters of(Plan plan) {
    var parameters = new Parameters();
    Parts parts = Parts.of(parameters);
    for (Status status : plan.statuses().values()) {
      Parts part =
          parts
              .group("status")
              .code("code", status.code())
              .text("display", status.display())
              .code("effective", status.effective().code())
              .codes("requires", status.requires().stream().map(Status.Field::code).toList())
              .codes("recommends", status.recommends().stream().map(Status.Field::code).toList())
              .codes("service", status.services())
              .codes("by", status.by())
              .codes("approval", status.approval())
              .code("only-during", status.onlyDuring())
              .flag("set-by-figure", status.band() != null)
              .codes(
                  "facility",
                  plan.facilities().values().stream()
                      .filter(
                          facility ->
                              facility.hasStatus() && status.onlyAt().contains(facility.id()))
                      .map(facility -> facility.id())
                      .toList());
      status
          .reasons()
          .forEach(
              reason ->
                  part.add(
                      "reason",
                      new Coding(
                          PlanCodes.reasons(plan.id()), reason, plan.reasons().get(reason))));
    }
    for (Mode mode : plan.modes().values()) {
      parts
          .group("mode")
          .code("code", mode.code())
          .text("display", mode.display())
          .text("about", mode.about())
          .code("start", mode.start().code())
          .codes("by", mode.by())
          .flag("needs-reason", mode.needsReason())
          .codes("approval", mode.approval())
          .code("includes", mode.includes());
    }
    plan.roles()
        .forEach(
            (code, display) -> parts.group("role").code("code", code).text("display", display));
    plan.services()
        .values()
        .forEach(
            each ->
                parts.group("service").code("code", each.code()).text("display", each.display()));
    for (String code : plan.needCodes()) {
      Coding need = NeedCodes.coding(plan.id(), code);
      parts
          .group("need")
          .code("code", code)
          .text(
              "display",
              need.hasDisplay()
                  ? need.getDisplay()
                  : StringUtils.capitalize(plan.need(code).display()))
          .text("system", need.getSystem());
    }
    plan.facilities()
        .values()
        .forEach(
            each ->
                parts
                    .group("facility")
                    .code("id", each.id())
                    .text("name", each.name())
                    .code("kind", each.kind().code()));
    plan.groups()
        .forEach(
            (code, group) ->
                parts
                    .group("group")
                    .code("code", code)
                    .text("display", group.label())
                    .codes("facility", group.ids()));
    plan.scripts()
        .forEach(
            (code, script) ->
                parts
                    .group("script")
                    .code("code", code)
                    .text("title", script.title())
                    .codes("for", script.roles())
                    .codes("during", script.during())
                    .flag("handout", script.handout())
                    .text("text", script.text()));
    features(plan, parts);
    return parameters;
  }

  /** What only some plans have, each with the roles that it involves. */
  private static void features(Plan plan, Parts parts) {
    parts.codes("ratio-approval", plan.destinations().rotation().ratioApproval());
    DutyRules duties = plan.duties();
    if (duties.rollCalls() != null) {
      rollCalls(duties.rollCalls(), parts.group("roll-call"));
    }
    if (duties.situationReport() != null) {
      parts.group("situation-report").codes("on-declaring", duties.situationReport().statuses());
    }
    if (duties.bedPoll() != null) {
      parts.group("bed-poll").codes("by", duties.bedPoll().by());
    }
    if (duties.qualityReview() != null) {
      parts.group("quality-review").code("by", duties.qualityReview().by());
    }
    if (plan.transport() != null) {
      parts.group("transport").code("approval", plan.transport().approval());
    }
  }

  private static void rollCalls(DutyRules.RollCalls calls, Parts parts) {
    parts
        .number("answer-minutes", (int) calls.answerWithin().toMinutes())
        .codes("augmented-by", calls.augmentedBy())
        .flag("host-declares", calls.hostDeclares())
        .codes(
            "called",
            calls.called().stream()
                .flatMap(called -> called.who().ids().stream())
                .distinct()
                .toList());
    calls
        .hosts()
        .forEach(
            (month, host) ->
                parts.group("host").number("month", month.getValue()).code("facility", host));
  }
}
