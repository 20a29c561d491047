package headroom.rules.language;

import headroom.rules.plan.DutyRules;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Plan.AlertTimes;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Schedule;
import headroom.rules.values.Coded;
import headroom.rules.values.Words;
import headroom.rules.yaml.Spelling;
import headroom.rules.yaml.YamlNode;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.Month;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads duties, notices and scripts. */
final class DutiesReader {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");

  private DutiesReader() {}

  static DutyRules duties(PlanNames names) {
    YamlNode node =
        names
            .root
            .get("duties")
            .keys("updates reports situation-report roll-call bed-poll quality-review");
    return new DutyRules(
        List.copyOf(
            PlanNames.byId(node.get("updates"), (id, update) -> update(names, id, update))
                .values()),
        List.copyOf(
            PlanNames.byId(
                    node.get("reports"),
                    (id, report) ->
                        new DutyRules.EventReport(
                            id,
                            names.statuses(
                                report
                                    .keys("showing longer-than within")
                                    .get("showing")
                                    .required()),
                            report.get("longer-than").duration(),
                            report.get("within").duration()))
                .values()),
        node.get("situation-report").optional(report -> situationReport(names, report)),
        node.get("roll-call").optional(rollCall -> rollCalls(names, rollCall)),
        node.get("bed-poll").optional(poll -> bedPoll(names, poll)),
        node.get("quality-review")
            .optional(
                review ->
                    new DutyRules.QualityReview(
                        names.role(review.keys("by within").get("by")),
                        review.get("within").duration())));
  }

  private static DutyRules.Update update(PlanNames names, String id, YamlNode node) {
    node.keys("owed-by showing within after-end-of");
    return new DutyRules.Update(
        id,
        names.sites(node.get("owed-by"), PlanNames.EDS),
        node.get("showing").or(List.copyOf(names.defined("statuses")), names::statuses),
        node.get("within").duration(),
        node.get("after-end-of").optional(names::mode));
  }

  private static DutyRules.SituationReport situationReport(PlanNames names, YamlNode node) {
    node.keys("on-declaring before figures");
    return new DutyRules.SituationReport(
        names.statuses(node.get("on-declaring").required()),
        names.schedule(node.get("before")),
        PlanNames.figures(node.get("figures")));
  }

  private static DutyRules.BedPoll bedPoll(PlanNames names, YamlNode node) {
    node.keys("by ask figures within");
    return new DutyRules.BedPoll(
        names.roles(node.get("by").required()),
        names.sites(node.get("ask"), PlanNames.EDS),
        PlanNames.figures(node.get("figures").required()),
        node.get("within").duration());
  }

  private static DutyRules.RollCalls rollCalls(PlanNames names, YamlNode node) {
    node.keys("at answer-within hosts host-declares called augment");
    Schedule at = names.schedule(node.get("at"));
    YamlNode hosts =
        node.get("hosts")
            .keys(
                Arrays.stream(Month.values())
                    .map(DutiesReader::lower)
                    .collect(Collectors.joining(" ")));
    Map<Month, String> roster = new EnumMap<>(Month.class);
    for (Month month : Month.values()) {
      if (hosts.get(lower(month)).present()) {
        roster.put(month, hosts.get(lower(month)).oneOf(names.defined("facilities"), "facility"));
      }
    }
    YamlNode augment = node.get("augment").keys("by figures");
    if (augment.present()) {
      augment.get("by").required();
      augment.get("figures").required();
    }
    return new DutyRules.RollCalls(
        at,
        node.get("answer-within").duration(),
        Collections.unmodifiableMap(roster),
        node.get("host-declares").flag(),
        node.get("called").required().list(called -> called(names, called, at)),
        names.roles(augment.get("by")),
        PlanNames.figures(augment.get("figures")));
  }

  private static DutyRules.Called called(PlanNames names, YamlNode node, Schedule rollCalls) {
    node.keys("who at days");
    List<LocalTime> at = node.get("at").or(rollCalls, names::schedule).times();
    if (!rollCalls.times().containsAll(at)) {
      node.get("at")
          .problem(
              "No roll call is held at one of these times.",
              "Use " + Words.any(rollCalls.times()) + ".");
    }
    return new DutyRules.Called(
        names.anySites(node.get("who")),
        at,
        node.get("days")
            .or(
                List.of(DayOfWeek.values()),
                days ->
                    days.list(day -> day.oneOf(DayOfWeek.values(), DutiesReader::lower, "day"))));
  }

  static NoticeRule notice(PlanNames names, String id, YamlNode node) {
    node.keys("when about to channels text confirmed-by");
    NoticeRule.Event event =
        node.get("when").oneOf(NoticeRule.Event.values(), Coded::code, "event");
    List<Recipient> to = names.recipients(node.get("to").required());
    List<Recipient> confirmers = names.recipients(node.get("confirmed-by"));
    if (!to.containsAll(confirmers)) {
      node.get("confirmed-by")
          .problem("Someone who must confirm this notice does not get it.", "Add them to 'to'.");
    }
    YamlNode text = node.get("text");
    if (event
        .code()
        .equals(
            node.get("when").text())) { // A misspelt event says nothing of what the rest should be.
      PLACEHOLDER
          .matcher(text.text())
          .results()
          .map(match -> match.group(1))
          .filter(placeholder -> !event.placeholders().contains(placeholder))
          .forEach(
              placeholder ->
                  text.problem(
                      "A " + event.code() + " notice has no placeholder {" + placeholder + "}.",
                      Spelling.suggest(placeholder, event.placeholders())));
    }
    return new NoticeRule(
        id,
        event,
        about(names, event, node.get("about")),
        to,
        node.get("channels").list(PlanNames::id),
        text.text(),
        confirmers.stream().map(Recipient::id).toList());
  }

  static Plan.Script script(PlanNames names, YamlNode node) {
    YamlNode text = node.keys("title for during handout text").get("text");
    PLACEHOLDER
        .matcher(text.text())
        .results()
        .filter(match -> !match.group(1).equals("facility"))
        .forEach(
            match ->
                text.problem(
                    "A script has no placeholder " + match.group() + ".",
                    "Only {facility} is filled in."));
    return new Plan.Script(
        node.get("title").text(),
        names.roles(node.get("for").required()),
        node.get("during").list(names::mode),
        node.get("handout").flag(),
        text.text().strip());
  }

  private static List<String> about(PlanNames names, NoticeRule.Event event, YamlNode node) {
    return switch (event) {
      case STATUS_CHANGED, OUTAGE_PLANNED, UPDATE_OVERDUE -> names.statuses(node);
      case MODE_PROPOSED, MODE_STARTED, MODE_LOWERED, MODE_ENDED -> node.list(names::mode);
      case ROLL_CALL_ENDED, DEVIATION -> {
        if (node.present()) {
          node.problem(
              "A " + event.code() + " notice is about no status or mode.", "Leave out 'about'.");
        }
        yield List.of();
      }
    };
  }

  private static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  static AlertTimes alerts(YamlNode node) {
    node.keys("escalate-after warn-before");
    return new AlertTimes(
        node.get("escalate-after").or(AlertTimes.USUAL.escalateAfter(), YamlNode::duration),
        node.get("warn-before").or(AlertTimes.USUAL.warnBefore(), YamlNode::duration));
  }
}
