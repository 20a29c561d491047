package headroom.rules.language;

import headroom.rules.plan.Band;
import headroom.rules.plan.Coded;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Service;
import headroom.rules.plan.Status;
import headroom.rules.plan.Verdict;
import headroom.rules.yaml.YamlNode;
import java.util.List;

/** Reads statuses, with their guards, time limits and advice. */
final class StatusReader {
  private StatusReader() {}

  static Status status(PlanNames names, String code, YamlNode node) {
    node.keys(
        "title effective requires recommends reasons services by approval only-at only-during expires-after at-most rest budget on-breach band advice");
    return new Status(
        code,
        node.get("title").or(code, YamlNode::text),
        node.get("effective").oneOf(EffectiveStatus.values(), Coded::code, "effective status"),
        fields(node.get("requires")),
        fields(node.get("recommends")),
        node.get("reasons").someOf(names.defined("reasons"), "reason"),
        node.get("services").someOf(names.defined("services"), "service"),
        node.get("by")
            .or(List.of(Roles.HOSPITAL, Roles.DISPATCHER), by -> names.roles(by.required())),
        names.roles(node.get("approval")),
        names.sites(node.get("only-at"), PlanNames.ALL),
        node.get("only-during").optional(names::mode),
        limits(node),
        node.get("band").optional(band -> band(band.keys("figure percent-of from below"))),
        node.get("advice").list(line -> exemption(names, line)));
  }

  static Service service(PlanNames names, String code, YamlNode node) {
    node.keys("title needs");
    return new Service(
        code,
        node.get("title").or(code, YamlNode::text),
        names.patients.needs(node.get("needs").required()));
  }

  static Band band(YamlNode node) {
    int from = node.get("from").or(0, value -> value.integer(0, 1_000_000));
    return new Band(
        PlanNames.id(node.get("figure")),
        node.get("percent-of").optional(PlanNames::id),
        from,
        node.get("below").optional(value -> value.integer(from + 1, 1_000_001)));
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
    node.keys("for at is unless-approved-by refusal-form");
    Verdict verdict = node.get("is").oneOf(Verdict.values(), Coded::code, "advice");
    if (verdict == Verdict.CONSULT && !names.root.get("destinations").get("consult").present()) {
      node.problem(
          "The plan does not say whom to consult.",
          "Name the role as 'consult' under 'destinations'.");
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
        node.get("refusal-form").flag());
  }
}
