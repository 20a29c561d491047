package headroom.rules.language;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Capability;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.PlacementRule;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Transport;
import headroom.rules.values.Coded;
import headroom.rules.values.Words;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says a plan's rules in plain words. */
public final class PlainWords {
  private final Plan plan;
  private final List<Rule> rules = new ArrayList<>();

  /**
   * One rule: the heading it belongs under, the id that refusals and effects give, and its text.
   */
  public record Rule(String section, String id, String text) {}

  private PlainWords(Plan plan) {
    this.plan = plan;
  }

  /** Every rule of the plan, grouped by section. */
  public static List<Rule> of(Plan plan) {
    PlainWords words = new PlainWords(plan);
    words.facilities();
    StatusWords statuses = new StatusWords(plan);
    plan.statuses()
        .values()
        .forEach(status -> words.add("Statuses", status.rule(), statuses.status(status)));
    plan.modes().values().forEach(mode -> words.add("Modes", mode.rule(), statuses.mode(mode)));
    words.rules.addAll(DestinationWords.of(plan));
    words.duties(statuses);
    plan.notices().forEach(words::notice);
    plan.scripts().forEach(words::script);
    if (plan.transport() != null) {
      words.transport(plan.transport());
    }
    if (!plan.placement().equals(PlacementRule.USUAL)) {
      words.placement(plan.placement());
    }
    return List.copyOf(words.rules);
  }

  private void facilities() {
    plan.groups()
        .forEach(
            (id, group) ->
                add(
                    "Facilities",
                    "groups." + id,
                    group.label() + ": " + Words.all(group.ids()) + "."));
    for (Facility facility : plan.facilities().values()) {
      Sentences text =
          new Sentences()
              .add(
                  facility.name() + " (" + (facility.isEd() ? "ED" : facility.kind().code()) + ")");
      text.addIf(!facility.tags().isEmpty(), "Tagged " + Words.all(facility.tags()));
      List<String> known =
          facility.capabilities().stream()
              .filter(
                  code -> !code.equals(Capability.EMERGENCY) && !facility.assumed().contains(code))
              .toList();
      text.addIf(!known.isEmpty(), "It has " + highest(known));
      text.addIf(
          !facility.assumed().isEmpty(), "It is assumed to have " + highest(facility.assumed()));
      text.addIf(facility.ratio() > 0, "Ratio " + facility.ratio());
      text.addIf(
          !facility.takes().equals(PatientClass.EVERYONE),
          "Takes only " + facility.takes().label());
      text.addIf(
          !facility.suits().equals(PatientClass.EVERYONE),
          "Unless asked for, it is chosen only for " + facility.suits().label());
      add("Facilities", "facilities." + facility.id(), text.toString());
    }
  }

  /** The capabilities that no other among them includes. */
  private String highest(List<String> codes) {
    return Words.all(
        codes.stream()
            .filter(
                code ->
                    codes.stream()
                        .noneMatch(
                            other ->
                                requireNonNull(plan.capabilities().get(other))
                                    .includes()
                                    .contains(code)))
            .map(plan::capabilityWords)
            .toList());
  }

  private void duties(StatusWords statuses) {
    DutyRules duties = plan.duties();
    for (DutyRules.Update update : duties.updates()) {
      String showing =
          update.showing().size() == plan.statuses().size()
              ? ""
              : ", while showing " + statuses.any(update.showing()) + ",";
      String from =
          update.afterEndOf() == null
              ? "its latest report"
              : "the end of " + plan.mode(update.afterEndOf()).display();
      add(
          "Duties",
          "duties.updates." + update.id(),
          "An update is owed by "
              + update.owedBy().label()
              + showing
              + " within "
              + Words.duration(update.within())
              + " of "
              + from
              + ".");
    }
    duties
        .reports()
        .forEach(
            owed ->
                add(
                    "Duties",
                    owed.rule(),
                    "Once "
                        + statuses.any(owed.showing())
                        + " has lasted, or is declared to last, over "
                        + Words.duration(owed.longerThan())
                        + ", a report is owed within "
                        + Words.duration(owed.within())
                        + "."));
    DutyRules.SituationReport report = duties.situationReport();
    if (report != null) {
      add(
          "Duties",
          "duties.situation-report",
          "A facility that declares "
              + statuses.any(report.statuses())
              + " owes a situation report before the next of "
              + Words.all(report.before().times())
              + ".");
    }
    if (duties.rollCalls() != null) {
      rollCalls(duties.rollCalls());
    }
    DutyRules.BedPoll poll = duties.bedPoll();
    if (poll != null) {
      add(
          "Duties",
          "duties.bed-poll",
          "Only "
              + Words.any(poll.by())
              + " may poll "
              + poll.ask().label()
              + " for "
              + Words.all(poll.figures())
              + ", due within "
              + Words.duration(poll.within())
              + ".");
    }
    DutyRules.QualityReview review = duties.qualityReview();
    if (review != null) {
      add(
          "Duties",
          "duties.quality-review",
          "Anyone may file a quality report, which "
              + review.by()
              + " follows up within "
              + Words.duration(review.within())
              + ".");
    }
  }

  private void rollCalls(DutyRules.RollCalls calls) {
    Sentences text =
        new Sentences()
            .add(
                "Roll calls open at "
                    + Words.all(calls.at().times())
                    + ", with "
                    + Words.duration(calls.answerWithin())
                    + " to answer");
    for (DutyRules.Called called : calls.called()) {
      String days =
          called.days().size() == DayOfWeek.values().length
              ? ""
              : " on "
                  + Words.all(
                      called.days().stream()
                          .map(day -> day.getDisplayName(TextStyle.SHORT, Locale.US))
                          .toList());
      text.add("Called at " + Words.all(called.at()) + days + ": " + called.who().label());
    }
    text.add(
        calls.hosts().isEmpty()
            ? "Dispatch holds them"
            : "Hosts, January to December: "
                + Words.all(
                    Stream.of(Month.values())
                        .map(month -> calls.hosts().getOrDefault(month, "dispatch"))
                        .toList()));
    text.addIf(
        !calls.figures().isEmpty(),
        "Only " + Words.any(calls.augmentedBy()) + " may add " + Words.all(calls.figures()));
    text.addIf(
        calls.hostDeclares(),
        "During its month, the host may record any hospital's status as given by radio");
    add("Duties", "duties.roll-call", text.toString());
  }

  private void script(String id, Plan.Script script) {
    List<String> modes = script.during().stream().map(code -> plan.mode(code).display()).toList();
    add(
        "Scripts",
        "scripts." + id,
        (script.handout() ? "A handout" : "A line to say")
            + " for "
            + Words.all(script.roles())
            + (modes.isEmpty() ? "" : " during " + Words.any(modes))
            + ": \""
            + (script.handout() ? script.title() : script.text())
            + "\"");
  }

  private void notice(NoticeRule notice) {
    List<String> to = new ArrayList<>(notice.to().stream().map(Recipient::id).toList());
    List<String> eds = plan.eds().stream().map(Facility::id).toList();
    if (to.containsAll(eds)) {
      to.removeAll(eds);
      to.add(0, "every ED");
    }
    add(
        "Notices",
        "notices." + notice.id(),
        new Sentences()
                .add(
                    "On "
                        + notice.when().code()
                        + (notice.about().isEmpty() ? "" : " (" + Words.any(notice.about()) + ")")
                        + ", tell "
                        + Words.all(to)
                        + (notice.channels().isEmpty()
                            ? ""
                            : " by " + Words.all(notice.channels())))
                .addIf(
                    !notice.confirmedBy().isEmpty(),
                    "Receipt is confirmed by " + Words.all(notice.confirmedBy()))
            + " \""
            + notice.text()
            + "\"");
  }

  private void placement(PlacementRule rule) {
    add(
        "Placement",
        "placement",
        new Sentences()
            .add(
                rule.offerTo() == 0
                    ? "The coordinator offers each request for a bed"
                    : "A request for a bed is offered to the best "
                        + Words.count(rule.offerTo(), "hospital")
                        + " at a time")
            .add("An offer lapses after " + Words.duration(rule.offerLapses()))
            .add("The request is unfilled after " + Words.duration(rule.unfilledAfter()))
            .toString());
  }

  private void transport(Transport transport) {
    Sentences text =
        new Sentences()
            .add(
                "A verified request gets a free unit that has the seats and level of care and can come in time: dedicated first, then by tier, then one that needs no approval, then the soonest. The queue goes by priority, then deadline");
    for (Transport.Tiers tiers : transport.tiers()) {
      text.add(
          "Tiers from "
              + tiers.from().label()
              + ": "
              + tiers.order().stream()
                  .map(tier -> Words.any(tier.stream().map(Coded::code).toList()))
                  .collect(Collectors.joining("; ")));
    }
    text.add("A unit that is not dedicated needs approval by " + transport.approval());
    transport
        .returnTeams()
        .forEach(
            team ->
                text.add("Return trips from " + team.from().label() + ": " + team.team().name()));
    text.add(
        "The sender pays"
            + (transport.federalDuring() == null
                ? ""
                : ", except during " + plan.mode(transport.federalDuring()).display()));
    add("Transport", "transport", text.toString());
  }

  private void add(String section, String id, String text) {
    rules.add(new Rule(section, id, text));
  }
}
