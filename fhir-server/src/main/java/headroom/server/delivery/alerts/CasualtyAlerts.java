package headroom.server.delivery.alerts;

import headroom.profiles.Audience;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Roles;
import headroom.rules.view.Notice;
import headroom.rules.view.Subject;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Reference;
import org.springframework.stereotype.Component;

/**
 * Alerts an ED to each casualty who is sent to it, and an incident's command to whatever calls for
 * a decision.
 */
@Component
final class CasualtyAlerts implements EffectHandler {
  private static final String BOUND = "bound ";
  private static final String LOST = "lost ";

  private final AlertBook book;

  CasualtyAlerts(AlertBook book) {
    this.book = book;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.CasualtyChanged change) {
      book.reconcile(
          turn,
          "casualty " + change.casualty().id(),
          change.cause(),
          before -> {
            if (!turn.isLongPast(change.cause().at())) {
              standDown(turn, change, before);
            }
            return Stream.concat(inbound(turn, change).stream(), warnings(turn, change)).toList();
          });
    } else if (effect instanceof Effect.NoticeChanged change) {
      command(turn, change.notice());
    }
  }

  private static List<AlertCall> inbound(LockedPlan turn, Effect.CasualtyChanged change) {
    Plan plan = turn.plan();
    Casualty casualty = change.casualty();
    String ed = casualty.facility();
    if (ed == null
        || !casualty.boundFor(ed)
        || Views.isAnnouncedByRun(plan, turn.state(), change.incident(), casualty)) {
      return List.of();
    }
    boolean immediate = casualty.triage() == Triage.IMMEDIATE;
    String who =
        name(change) + ", " + casualty.triage().code() + " (" + casualty.triage().colour() + "), ";
    String way =
        " on the way to "
            + plan.facility(ed).name()
            + (casualty.unit() == null ? "." : " in " + casualty.unit() + ".");
    boolean lost = casualty.lost() != null;
    return List.of(
        new AlertCall(
                (lost ? LOST : immediate ? BOUND : "lesser ") + ed,
                immediate ? AlertKind.INBOUND : AlertKind.CASUALTY,
                Addressee.facility(plan, ed),
                lost
                    ? who
                        + "was"
                        + way
                        + " Their whereabouts are unknown, and they may still arrive."
                    : who + "is" + way,
                "Task/" + casualty.id())
            .seenBy(
                List.of(
                    Audience.role(Roles.EMS, plan.id()),
                    Audience.role(Roles.COORDINATOR, plan.id()))));
  }

  /**
   * Command is called for as long as a casualty is lost, or is bound for an ED that cannot treat
   * them.
   */
  private static Stream<AlertCall> warnings(LockedPlan turn, Effect.CasualtyChanged change) {
    Casualty casualty = change.casualty();
    return casualty.warnings().stream()
        .flatMap(
            warning ->
                incident(turn, casualty.id()).stream()
                    .map(
                        incident ->
                            new AlertCall(
                                "warning "
                                    + UUID.nameUUIDFromBytes(
                                        warning.getBytes(StandardCharsets.UTF_8)),
                                AlertKind.INCIDENT,
                                command(turn.plan(), incident),
                                name(change)
                                    + (casualty.unit() == null ? "" : " in " + casualty.unit())
                                    + ". "
                                    + warning
                                    + (warning.equals(casualty.warning())
                                        ? advice(turn, change)
                                        : ""),
                                "Task/" + casualty.id())));
  }

  private static String advice(LockedPlan turn, Effect.CasualtyChanged change) {
    return " "
        + Suggestion.advice(
            Views.suggestions(
                turn.plan(), turn.state(), change.incident(), change.casualty().tag()));
  }

  private void standDown(LockedPlan turn, Effect.CasualtyChanged change, Set<String> before) {
    before.stream()
        .filter(cause -> cause.startsWith(BOUND) || cause.startsWith(LOST))
        .map(cause -> cause.substring(cause.indexOf(' ') + 1))
        .filter(ed -> !ed.equals(change.casualty().facility()))
        .forEach(
            ed ->
                book.raisePassing(
                    turn,
                    new AlertCall(
                        "stand down",
                        AlertKind.STAND_DOWN,
                        Addressee.facility(turn.plan(), ed),
                        name(change) + " is no longer coming.",
                        "Task/" + change.casualty().id()),
                    null));
  }

  /**
   * The notices of an incident that go to no ED are those for its command. Of all the crews, only
   * the one that opened it is rung. A casualty's warning has an alert of its own.
   */
  private void command(LockedPlan turn, Notice notice) {
    Subject about = notice.about();
    if (about == null
        || (about.kind() != Subject.Kind.INCIDENT && about.kind() != Subject.Kind.CASUALTY)
        || notice.audience().stream().anyMatch(to -> to.kind() == Recipient.Kind.FACILITY)) {
      return;
    }
    incident(turn, about.id())
        .filter(incident -> !Views.tellsOfWarning(turn.state(), incident.id(), notice))
        .ifPresent(
            incident ->
                book.raisePassing(
                    turn,
                    new AlertCall(
                        notice.id(),
                        AlertKind.INCIDENT,
                        command(turn.plan(), incident),
                        notice.text(),
                        "Task/" + about.id()),
                    null));
  }

  private static Addressee command(Plan plan, Incident incident) {
    return new Addressee(
        List.of(
            Audience.login(incident.openedBy()),
            Audience.role(Roles.DISPATCHER, plan.id()),
            Audience.role(Roles.COORDINATOR, plan.id())),
        new Reference().setDisplay("Incident command"));
  }

  /** The open incident with this id, or with a casualty of this id. */
  private static Optional<Incident> incident(LockedPlan turn, String id) {
    return Views.incidents(turn.plan(), turn.state()).stream()
        .filter(open -> id.equals(open.id()) || id.startsWith(open.id() + "-"))
        .findFirst();
  }

  private static String name(Effect.CasualtyChanged change) {
    return (change.drill() ? "DRILL: " : "") + change.name() + ": tag " + change.casualty().tag();
  }
}
