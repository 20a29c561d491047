package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Details;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.Coded;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.plan.Words;
import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a status declaration against the plan's guards, then makes or schedules it. */
public final class Declarations {
  /** More outages than a hospital plans in a year; it bounds the stored state. */
  private static final int PLANNED_LIMIT = 50;

  private Declarations() {}

  /** Tells whether the status now stands, as opposed to being planned or awaiting approval. */
  public static boolean declare(PlanTurn turn, Command.Declare command) {
    Facility facility = Check.withStatus(turn.plan, "facility", command.facility());
    Status status = status(turn.plan, command.status());
    Check.role(
        command.actor(),
        status.by(),
        status.rule(),
        "declare " + status.display() + " for " + facility.name(),
        facility.id());
    if (!status.onlyAt().contains(facility.id())) {
      throw Refuse.against(
          status.rule(),
          "Only " + status.onlyAt().label() + " may declare " + status.display() + ".");
    }
    SiteEntry site = turn.ledger.site(facility.id());
    String service = service(turn.plan, status, command.service());
    Details details = details(turn, status, command);
    Instant start =
        command.start() == null || !command.start().truncatedTo(ChronoUnit.MILLIS).isAfter(turn.now)
            ? null
            : Check.after("start", command.start(), turn.now, "now");
    if (start != null && status.code().equals(turn.plan.normalStatus().code())) {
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
    if (start == null) {
      checkModes(turn, facility, status);
      TimeLimits.check(turn, site, service, status);
    }
    boolean repeat =
        start == null
            && site.standing(service)
                .filter(standing -> standing.status().equals(status.code()))
                .isPresent();
    String what = "declare " + status.display() + " at " + facility.name();
    if (!repeat
        && !Approvals.given(turn, command, status.approval(), facility.id(), status.rule(), what)) {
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
    if (!repeat) {
      Approvals.overtaken(turn, site.id, service);
    }
    Outages.declared(site, service, status, repeat);
    OwedUpdates.reported(turn, site);
    Statuses.declare(turn, site, service, status, details, end, null);
    return true;
  }

  public static void cancel(PlanTurn turn, Command.CancelOutage command) {
    SiteEntry site =
        turn.ledger.site(Check.withStatus(turn.plan, "facility", command.facility()).id());
    Predicate<SiteEntry.Planned> planned = one -> one.outage().id().equals(command.id());
    Predicate<Standing> made = one -> command.id().equals(one.details().declaration());
    Status status =
        Stream.concat(
                site.planned.stream().filter(planned).map(one -> one.outage().status()),
                Stream.concat(site.covered.stream(), site.standings.stream())
                    .filter(made)
                    .map(Standing::status))
            .findFirst()
            .map(turn.plan::status)
            .orElseThrow(
                () ->
                    Refuse.unknown(
                        "id",
                        turn.name(site.id)
                            + " has no planned outage "
                            + Check.quote(command.id())
                            + "."));
    // A mode may have converted it to a status that nobody can declare.
    Check.role(
        command.actor(),
        status.by().isEmpty() ? turn.plan.normalStatus().by() : status.by(),
        status.rule(),
        "cancel this outage",
        site.id);
    RuleReason why = new RuleReason(status.rule(), status.display() + " was called off.");
    site.planned = Copies.removed(site.planned, planned);
    site.covered = Copies.removed(site.covered, made);
    turn.touch(site, why);
    site.standings.stream().filter(made).forEach(shown -> Statuses.reset(turn, site, shown, why));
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
        && !status.reasons().contains(details.reason())) {
      throw Refuse.invalid(
          status.rule(),
          "reason",
          Check.quote(details.reason()) + " is no ground for " + status.display() + "." + allowed);
    }
    return details;
  }

  private static void checkModes(PlanTurn turn, Facility facility, Status status) {
    if (status.onlyDuring() != null && !turn.ledger.active(status.onlyDuring())) {
      throw Refuse.against(
          status.rule(),
          status.display()
              + " may be declared only during "
              + turn.plan.mode(status.onlyDuring()).display()
              + ".");
    }
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      if (mode.overrides().clears().contains(status.code())
          && mode.overrides().appliesTo().contains(facility.id())) {
        Instant end = requireNonNull(turn.ledger.modes.get(mode.code())).scheduledEnd;
        throw Refuse.against(
            mode.rule(),
            facility.name()
                + " may not declare "
                + status.display()
                + " during "
                + mode.display()
                + " ("
                + mode.code()
                + ")"
                + (end == null ? "." : ", which ends at " + turn.time(end) + "."));
      }
    }
  }
}
