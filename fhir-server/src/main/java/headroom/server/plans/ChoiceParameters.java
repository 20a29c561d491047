package headroom.server.plans;

import headroom.profiles.Parts;
import headroom.profiles.PlanCodes;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Parameters;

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
    return parameters;
  }
}
