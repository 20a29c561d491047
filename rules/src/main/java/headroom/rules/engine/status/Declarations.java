package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Details;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.values.Coded;
import headroom.rules.values.Words;
import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a status declaration against the plan's guards, then makes or schedules it. */
public final class Declarations {
  /** More outages than a hospital plans in a year; it bounds the stored state. */
  private static final int PLANNED_LIMIT = 50;

  private Declarations() {}

  /**
   * Tells whether the facility has now given its status, as opposed to planning one or asking for
   * one.
   */
  public static boolean declare(PlanTurn turn, Command.Declare command) {
    Facility facility = Check.withStatus(turn.plan, "facility", command.facility());
    SiteEntry site = turn.ledger.site(facility.id());
    Status status = status(turn.plan, command.status());
    boolean normal = StatusStack.isNormal(turn.plan, status);
    Check.role(
        command.actor(),
        speakers(turn.plan, status, site.standings),
        status.rule(),
        "declare " + status.display() + " for " + facility.name(),
        facility.id());
    if (!status.onlyAt().contains(facility.id())) {
      throw Refuse.against(
          status.rule(),
          "Only " + status.onlyAt().label() + " may declare " + status.display() + ".");
    }
    Status ends = command.ends() == null ? null : ends(turn.plan, status, command.ends());
    String service = service(turn.plan, ends != null ? ends : status, command.service());
    Details details = details(turn, status, command);
    Instant start =
        command.start() == null || !command.start().truncatedTo(ChronoUnit.MILLIS).isAfter(turn.now)
            ? null
            : Check.after("start", command.start(), turn.now, "now");
    if (start != null && normal) {
      // It would override whatever had happened in the meantime.
      throw Refuse.invalid(
          "start",
          "A return to "
              + status.display()
              + " cannot be planned. Declare the present status again, with its end.");
    }
    Instant end =
        command.end() == null
            ? null
            : Check.after("end", command.end(), start == null ? turn.now : start, "the start");
    if (command.id() != null) {
      Check.id("declaration", command.id());
    }
    Predicate<Standing> mayEnd =
        old ->
            Check.holds(command.actor(), turn.plan.status(old.status()).by(), site.id)
                && (ends == null || old.status().equals(ends.code()));
    List<Standing> replaced =
        start != null
            ? List.of()
            : site.standings.stream()
                .filter(
                    old -> StatusStack.replaces(turn.plan, service, status, details.affects(), old))
                .toList();
    Standing repeated =
        replaced.stream()
            .filter(old -> old.status().equals(status.code()))
            .findFirst()
            .orElse(null);
    if (normal) {
      checkEnding(turn, site, command.actor(), ends, replaced, mayEnd);
    }
    List<String> approvers =
        start != null
            ? approvers(status, details, null, status.approval())
            : guard(turn, site, service, status, details, end, repeated);
    Command.Declare resolved =
        new Command.Declare(
            command.actor(),
            site.id,
            status.code(),
            service,
            command.reason(),
            command.authorizedBy(),
            command.affects(),
            command.start(),
            command.end(),
            command.id(),
            command.requestApproval(),
            command.ends());
    if (!Approvals.given(
        turn,
        resolved,
        approvers,
        site.id,
        status.rule(),
        (repeated == null ? "declare " : "prolong ")
            + status.display()
            + " at "
            + facility.name())) {
      return false;
    }
    if (start != null) {
      String id = command.id() != null ? command.id() : turn.ledger.nextId("outage");
      schedule(
          turn,
          site,
          new SiteEntry.Planned(
              new FacilityStatus.Outage(id, status.code(), service, start, end), details));
      return false;
    }
    if (repeated == null) {
      Approvals.overtaken(
          turn,
          site.id,
          asked -> overtakes(turn.plan, service, status, details, asked, mayEnd),
          "The facility has declared another status.");
    }
    boolean ownWord =
        status.sharesPartyWith(turn.plan.normalStatus())
            && Check.holds(command.actor(), turn.plan.normalStatus().by(), site.id);
    if (ownWord) {
      OwedUpdates.reported(turn, site);
    }
    Statuses.declare(turn, site, service, status, details, end, null, mayEnd);
    warnOfOthers(turn, site, service, status, details);
    return ownWord;
  }

  /**
   * The roles that may declare a status. The normal one is also for whoever may end one of some
   * others.
   */
  static List<String> speakers(Plan plan, Status status, List<Standing> standing) {
    return !StatusStack.isNormal(plan, status)
        ? status.by()
        : Stream.concat(
                status.by().stream(),
                standing.stream().flatMap(one -> plan.status(one.status()).by().stream()))
            .distinct()
            .toList();
  }

  private static Status ends(Plan plan, Status status, String code) {
    if (!StatusStack.isNormal(plan, status)) {
      throw Refuse.invalid(
          "ends", "To end one status, declare " + plan.normalStatus().code() + " with it.");
    }
    Check.oneOf("ends", code, plan.statuses().keySet());
    return plan.status(code);
  }

  /** Refuses a return to normal that could end nothing, because what stands is another party's. */
  private static void checkEnding(
      PlanTurn turn,
      SiteEntry site,
      Actor actor,
      @Nullable Status ends,
      List<Standing> replaced,
      Predicate<Standing> mayEnd) {
    List<Standing> aimedAt =
        replaced.stream().filter(old -> ends == null || old.status().equals(ends.code())).toList();
    if (aimedAt.isEmpty() && ends != null) {
      throw Refuse.invalid(
          "ends", ends.display() + " is not declared at " + turn.name(site.id) + ".");
    }
    if (aimedAt.stream().noneMatch(mayEnd)) {
      Status other =
          aimedAt.isEmpty() ? turn.plan.normalStatus() : turn.plan.status(aimedAt.get(0).status());
      Check.role(
          actor,
          other.by(),
          other.rule(),
          "end " + other.display() + " at " + turn.name(site.id),
          site.id);
    }
  }

  /**
   * Applies the guards of a status that is to stand from now, and gives the roles that must approve
   * it.
   */
  private static List<String> guard(
      PlanTurn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Details details,
      @Nullable Instant end,
      @Nullable Standing repeated) {
    EntryTests.checkAllowed(turn, site, status);
    EntryTests.checkRoom(turn, site, status);
    TimeLimits.check(turn, site, service, status);
    if (repeated == null) {
      EntryTests.checkFigures(turn, site, status);
      return approvers(status, details, null, status.approval());
    }
    boolean prolongs =
        TimeLimits.outlasts(
            TimeLimits.expiry(turn, site, service, status, repeated.since(), end), repeated);
    Integer most = status.renewals().atMost();
    if (prolongs && most != null && repeated.renewals() >= most) {
      throw Refuse.against(
          status.rule(),
          status.display()
              + " may be prolonged "
              + Words.count(most, "time")
              + ". It ends at "
              + turn.time(requireNonNull(repeated.expires()))
              + ".");
    }
    if (prolongs) {
      EntryTests.checkFigures(turn, site, status);
    }
    boolean widens = !repeated.details().affects().containsAll(details.affects());
    return approvers(
        status, details, repeated, prolongs || widens ? status.renewals().approval() : List.of());
  }

  /** Those given, and those who must approve a reason that is not listed. */
  private static List<String> approvers(
      Status status, Details details, @Nullable Standing repeated, List<String> usual) {
    boolean unlisted =
        details.reason() != null
            && !status.reasons().contains(details.reason())
            && (repeated == null || !details.reason().equals(repeated.details().reason()));
    return Stream.concat(
            usual.stream(), unlisted ? status.entry().otherReasons().stream() : Stream.empty())
        .distinct()
        .toList();
  }

  /** Whether a new status would have replaced the one asked for, had that been granted. */
  private static boolean overtakes(
      Plan plan,
      @Nullable String service,
      Status status,
      Details details,
      Command.Declare asked,
      Predicate<Standing> mayEnd) {
    Status wanted = status(plan, asked.status());
    Standing granted =
        new Standing(
            service(plan, wanted, asked.service()),
            wanted.code(),
            Instant.EPOCH,
            new Details(null, null, asked.affects(), null),
            null,
            null,
            List.of(),
            0,
            List.of());
    return StatusStack.replaces(plan, service, status, details.affects(), granted)
        && mayEnd.test(granted);
  }

  /** A sender who thinks that one status replaces another must learn that it did not. */
  private static void warnOfOthers(
      PlanTurn turn, SiteEntry site, @Nullable String service, Status status, Details details) {
    for (Standing other : StatusStack.special(turn.plan, site)) {
      Status stands = turn.plan.status(other.status());
      if (Objects.equals(other.service(), service)
          && stands.effective().compareTo(EffectiveStatus.LIMITED) >= 0
          && !other.details().equals(details)
          && !StatusStack.isLevel(turn.plan, other)) {
        turn.warnings.add(
            stands.display()
                + (other.details().affects().isEmpty()
                    ? ""
                    : " (" + Words.all(turn.plan.needWords(other.details().affects())) + ")")
                + " still stands"
                + (other.expires() == null ? "" : " until " + turn.time(other.expires()))
                + (status.sharesPartyWith(stands)
                    ? ". Declaring " + turn.plan.normalStatus().display() + " ends it."
                    : "; only " + Words.any(stands.by()) + " may end it."));
      }
    }
  }

  private static void schedule(PlanTurn turn, SiteEntry site, SiteEntry.Planned planned) {
    FacilityStatus.Outage outage = planned.outage();
    site.planned =
        Copies.added(
            Copies.removed(site.planned, other -> other.outage().id().equals(outage.id())),
            planned);
    if (site.planned.size() > PLANNED_LIMIT) {
      throw Refuse.invalid(
          "start", "A facility may have " + PLANNED_LIMIT + " planned outages. Cancel one first.");
    }
    Status status = turn.plan.status(outage.status());
    turn.touch(
        site,
        new RuleReason(
            status.rule(),
            status.display() + " is planned from " + turn.time(outage.start()) + "."));
    StatusNotices.outagePlanned(turn, site.id, planned);
  }

  private static Status status(Plan plan, String code) {
    Status own = plan.statuses().get(code);
    if (own != null) {
      return own;
    }
    List<Status> mapped =
        Coded.find(EffectiveStatus.class, code).map(plan::statusesFor).orElse(List.of());
    if (mapped.size() == 1) {
      return mapped.get(0);
    }
    Collection<String> choices =
        mapped.isEmpty() ? plan.statuses().keySet() : mapped.stream().map(Status::code).toList();
    throw Refuse.invalid(
        "status",
        Check.quote(code)
            + (mapped.isEmpty() ? " is not a status" : " could mean more than one status")
            + " of plan "
            + plan.id()
            + ". Use one of: "
            + String.join(", ", choices)
            + ".");
  }

  private static @Nullable String service(Plan plan, Status status, @Nullable String service) {
    if (service == null) {
      if (status.services().size() > 1) {
        throw Refuse.invalid(
            status.rule(),
            "service",
            status.display() + " needs a service: " + Words.any(status.services()) + ".");
      }
      return status.services().isEmpty() ? null : status.services().get(0);
    }
    Check.oneOf("service", service, plan.services().keySet());
    if (!status.services().contains(service) && !status.code().equals(plan.normalStatus().code())) {
      throw Refuse.invalid(
          status.rule(),
          "service",
          status.display() + " cannot be declared for the " + service + " service.");
    }
    return service;
  }

  private static Details details(PlanTurn turn, Status status, Command.Declare command) {
    command.affects().forEach(need -> Check.oneOf("affects", need, turn.plan.needCodes()));
    Details details =
        new Details(
            Check.text("reason", command.reason()),
            Check.text("authorized-by", command.authorizedBy()),
            turn.plan.needCodes().stream().filter(command.affects()::contains).toList(),
            command.id());
    String allowed =
        status.reasons().isEmpty()
            ? ""
            : " The reason must be " + Words.any(status.reasons()) + ".";
    for (Status.Field field : Status.Field.values()) {
      boolean missing =
          switch (field) {
            case AUTHORIZED_BY -> details.authorizedBy() == null;
            case REASON -> details.reason() == null;
            case AFFECTS -> details.affects().isEmpty();
          };
      if (missing && status.requires().contains(field)) {
        throw Refuse.invalid(
            status.rule(),
            field.code(),
            status.display()
                + " requires "
                + field.code()
                + "."
                + (field == Status.Field.REASON ? allowed : ""));
      }
      if (missing && status.recommends().contains(field)) {
        turn.warnings.add(status.display() + " should come with " + field.code() + ".");
      }
    }
    if (details.reason() != null
        && !status.reasons().isEmpty()
        && !status.reasons().contains(details.reason())
        && status.entry().otherReasons().isEmpty()) {
      throw Refuse.invalid(
          status.rule(),
          "reason",
          Check.quote(details.reason()) + " is no ground for " + status.display() + "." + allowed);
    }
    return details;
  }
}
