package headroom.rules.language;

import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Service;
import headroom.rules.plan.Status;
import headroom.rules.plan.Verdict;
import headroom.rules.values.Coded;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;

/** Reads statuses, with their guards, time limits and advice. */
final class StatusReader {
  private StatusReader() {}

  static Status status(PlanNames names, String code, YamlNode node) {
    node.keys(
        "title effective requires recommends reasons other-reasons services for by approval only-at only-during only-if at-once expires-after at-most renewals rest budget on-breach band stacks clears advice");
    List<Status.Field> recommends = fields(node.get("recommends"));
    List<Status.Field> requires = new ArrayList<>(fields(node.get("requires")));
    // Otherwise a list of reasons could be got round by giving none.
    if (node.get("reasons").present()
        && !requires.contains(Status.Field.REASON)
        && !recommends.contains(Status.Field.REASON)) {
      requires.add(Status.Field.REASON);
    }
    List<String> approval = names.roles(node.get("approval"));
    YamlNode renewals = node.get("renewals").keys("at-most approval");
    return new Status(
        code,
        node.get("title").or(code, YamlNode::text),
        node.get("effective").oneOf(EffectiveStatus.values(), Coded::code, "effective status"),
        List.copyOf(requires),
        recommends,
        node.get("reasons").someOf(names.defined("reasons"), "reason"),
        node.get("services").someOf(names.defined("services"), "service"),
        node.get("by")
            .or(List.of(Roles.HOSPITAL, Roles.DISPATCHER), by -> names.roles(by.required())),
        approval,
        names.sites(node.get("only-at"), PlanNames.ALL),
        node.get("only-during").optional(names::mode),
        entry(names, node),
        limits(node),
        new Status.Renewals(
            renewals.get("at-most").optional(times -> times.integer(0, 1000)),
            renewals.get("approval").or(approval, names::roles)),
        node.get("band").optional(band -> BandReader.band(band, null)),
        names.patients.read(node.get("for"), PatientClass.EVERYONE),
        node.get("stacks").flag(),
        names.statuses(node.get("clears")),
        node.get("advice").list(line -> exemption(names, line)));
  }

  static Service service(PlanNames names, String code, YamlNode node) {
    node.keys("title needs");
    return new Service(
        code,
        node.get("title").or(code, YamlNode::text),
        names.patients.needs(node.get("needs").required()));
  }

  private static Status.Entry entry(PlanNames names, YamlNode node) {
    YamlNode others = node.get("other-reasons").keys("approval");
    if (others.present() && !node.get("reasons").present()) {
      others.problem(
          "This status lists no reasons, so any is allowed.", "Add 'reasons', or leave this out.");
    }
    return new Status.Entry(
        node.get("only-if").list(band -> BandReader.band(band, BandReader.FRESH_FOR)),
        node.get("at-once")
            .list(
                cap ->
                    new Status.Cap(
                        cap.keys("at-most among").get("at-most").integer(1, 10_000),
                        names.sites(cap.get("among"), PlanNames.EDS))),
        others.or(List.of(), given -> names.roles(given.get("approval").required())));
  }

  private static List<Status.Field> fields(YamlNode node) {
    return node.list(field -> field.oneOf(Status.Field.values(), Coded::code, "field"));
  }

  private static Status.Limits limits(YamlNode node) {
    return new Status.Limits(
        node.get("expires-after").optional(YamlNode::duration),
        node.get("at-most").optional(YamlNode::duration),
        node.get("rest").optional(YamlNode::duration),
        node.get("budget").optional(StatusReader::budget),
        node.get("on-breach")
            .or(false, value -> value.oneOf(List.of("refuse", "warn"), "response").equals("warn")));
  }

  private static Status.Budget budget(YamlNode node) {
    node.keys("at-most in-any");
    Status.Budget budget =
        new Status.Budget(node.get("at-most").duration(), node.get("in-any").duration());
    if (budget.atMost().compareTo(budget.inAny()) >= 0) {
      node.problem("This budget can never run out.", "Make 'at-most' shorter than 'in-any'.");
    }
    return budget;
  }

  private static Status.Exemption exemption(PlanNames names, YamlNode node) {
    node.keys("for at is unless-approved-by refusal-form before-passing");
    Verdict verdict = node.get("is").oneOf(Verdict.values(), Coded::code, "advice");
    if (verdict == Verdict.CONSULT && !names.root.get("destinations").get("consult").present()) {
      node.problem(
          "The plan does not say whom to consult.",
          "Name the role as 'consult' under 'destinations'.");
    }
    if (verdict != Verdict.CONSULT && node.get("before-passing").flag()) {
      node.get("before-passing")
          .problem(
              "Only a consultation can come before passing an ED.",
              "Use 'is: consult', or leave this out.");
    }
    if (verdict != Verdict.CONSULT && node.get("refusal-form").flag()) {
      node.get("refusal-form")
          .problem(
              "A refusal form goes with a consultation.",
              "Use 'is: consult', or leave the form out.");
    }
    return new Status.Exemption(
        names.patients.read(node.get("for"), PatientClass.EVERYONE),
        names.sites(node.get("at"), PlanNames.ALL),
        verdict,
        node.get("unless-approved-by").optional(names::role),
        node.get("refusal-form").flag(),
        node.get("before-passing").flag());
  }
}
