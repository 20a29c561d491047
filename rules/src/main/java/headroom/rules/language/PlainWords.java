package headroom.rules.language;

import headroom.rules.plan.Coded;
import headroom.rules.plan.Destinations;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Transport;
import headroom.rules.plan.Words;
import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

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
    words.destinations();
    words.duties(statuses);
    plan.notices().forEach(words::notice);
    if (plan.transport() != null) {
      words.transport(plan.transport());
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

  private void destinations() {
    Destinations destinations = plan.destinations();
    for (Destinations.Route route : destinations.routes()) {
      boolean nearest = route.goTo().ids().size() == plan.eds().size();
      Sentences text =
          new Sentences()
              .add(
                  "Whatever they prefer, "
                      + route.patients().label()
                      + " go to "
                      + (nearest ? "the nearest suitable ED" : route.goTo().label()));
      if (route.within() != null) {
        text.add(
            "If the drive is over "
                + Words.duration(route.within())
                + ", they go to the nearest ED");
      }
      route
          .otherwise()
          .forEach(directive -> text.add("The crew is then told: " + directive.text()));
      add("Destinations", "destinations.routes." + route.id(), text.toString());
    }
    if (plan.modes().values().stream().anyMatch(mode -> mode.routing().rotates())) {
      Destinations.Rotation rotation = destinations.rotation();
      add(
          "Destinations",
          "destinations.rotation",
          new Sentences()
              .add(
                  "In a rotation, each round gives an ED as many slots as its ratio, and a patient gets the nearest suitable ED with a slot")
              .addIf(
                  !rotation.except().anyOf().isEmpty(),
                  "Counted but never rotated: " + rotation.except().label())
              .addIf(
                  rotation.nearest() > 0,
                  "A crew may decline an ED that is not among the "
                      + rotation.nearest()
                      + " nearest")
              .add("Meanwhile a ratio may rise but not fall")
              .addIf(
                  !rotation.ratioApproval().isEmpty(),
                  "At other times a change needs " + Words.all(rotation.ratioApproval()))
              .toString());
    }
    Destinations.Child child = destinations.child();
    List<String> sizes = new ArrayList<>();
    if (child.underCm() != null) {
      sizes.add(child.underCm() + " cm");
    }
    if (child.underKg() != null) {
      sizes.add(child.underKg() + " kg");
    }
    add(
        "Destinations",
        "destinations",
        new Sentences()
            .add(
                "Unless another rule applies, a patient goes to the preferred ED if it accepts, else to the nearest suitable one that does, else to the nearest that is not closed")
            .addIf(
                destinations.consult() != null,
                "A consultation is decided by " + destinations.consult())
            .add(
                "A child is under "
                    + (sizes.isEmpty() ? "" : Words.any(sizes) + " or, if no size is given, under ")
                    + child.underAge())
            .toString());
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
    text.add("Hosts, January to December: " + Words.all(calls.hosts().values()));
    text.addIf(
        !calls.figures().isEmpty(),
        "Only " + Words.any(calls.augmentedBy()) + " may add " + Words.all(calls.figures()));
    add("Duties", "duties.roll-call", text.toString());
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

  private void transport(Transport transport) {
    Sentences text =
        new Sentences()
            .add(
                "A verified request gets a free unit that has the seats and level of care and can come in time: dedicated first, then by tier, then the soonest");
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
