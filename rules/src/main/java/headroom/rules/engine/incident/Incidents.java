package headroom.rules.engine.incident;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.IncidentEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.destination.Runs;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Subject;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Opens and ends incidents. */
public final class Incidents {
  /** Whoever commands a scene signs in with one of these roles. */
  static final List<String> COMMAND = List.of(Roles.EMS, Roles.DISPATCHER, Roles.COORDINATOR);

  /** The first ambulances leave a scene within about this time. */
  private static final Duration POLL = Duration.ofMinutes(5);

  /**
   * Walk-ins go on for a day or so. An incident that is silent for twice that has been forgotten.
   */
  private static final Duration LAPSE = Duration.ofDays(2);

  /** More at once than a storm or an attack on several sites brings. */
  private static final int OPEN_LIMIT = 20;

  /** It must fit a page or a text message. */
  private static final int NAME_LIMIT = 100;

  /** As many tags as a refusal lists. */
  private static final int TAGS_LISTED = 10;

  private Incidents() {}

  public static void open(PlanTurn turn, IncidentCommand.OpenIncident command) {
    Check.role(command.actor(), COMMAND, Incident.RULE, "open an incident");
    Check.id("incident", command.incident());
    String name =
        Check.required(Incident.RULE, "name", Check.text("name", command.name(), NAME_LIMIT));
    Check.position("scene", command.scene());
    Check.range("expected", command.expected(), 1, 100_000);
    command.needs().forEach(need -> Check.oneOf("need", need, turn.plan.needCodes()));
    Optional<String> doubt = Runs.doubtAbout(turn.plan, command.scene());
    if (doubt.isPresent()) {
      throw Refuse.invalid("scene", doubt.get());
    }
    if (turn.ledger.incidents.containsKey(command.incident())) {
      return;
    }
    List<IncidentEntry> alike =
        turn.ledger.incidents.values().stream()
            .filter(other -> other.drill == command.drill())
            .toList();
    if (alike.size() >= OPEN_LIMIT) {
      throw Refuse.against(Incident.RULE, OPEN_LIMIT + " incidents are open. Close one first.");
    }
    alike.stream()
        .filter(other -> other.scene.kilometresTo(command.scene()) < 1)
        .findFirst()
        .ifPresent(
            other ->
                turn.warnings.add(
                    "'"
                        + other.name
                        + "' is already open within 1 km. If this is the same incident, close one of them."));
    IncidentEntry incident = new IncidentEntry();
    incident.id = command.incident();
    incident.name = name;
    incident.scene = command.scene();
    incident.drill = command.drill();
    incident.needs =
        command.needs().isEmpty() ? List.of("major-trauma") : List.copyOf(command.needs());
    incident.expected = command.expected();
    incident.openedBy = command.actor().id();
    incident.opened = turn.now;
    incident.pollDue = turn.now.plus(POLL);
    turn.ledger.incidents.put(incident.id, incident);
    touch(turn, incident, "Opened.");
    String news =
        "Mass-casualty incident: "
            + Words.sentence(name)
            + (incident.expected == null ? "" : " About " + incident.expected + " hurt.");
    for (Facility ed : turn.plan.eds()) {
      RuleReason why =
          incident.why(
              news
                  + " Say how many more "
                  + ed.name()
                  + " can take, counting any who are on their way to it.");
      DutyEntry poll =
          DutyBook.open(turn, DutyKind.CASUALTY_POLL, why.rule(), why.reason(), incident.pollDue);
      poll.facility = ed.id();
      poll.about = incident.subject();
    }
    tellAll(turn, incident, news + " Each ED: give your capacity now.");
  }

  public static void close(PlanTurn turn, IncidentCommand.CloseIncident command) {
    IncidentEntry incident = find(turn.ledger, command.incident());
    if (!command.actor().id().equals(incident.openedBy)) {
      Check.role(
          command.actor(),
          List.of(Roles.DISPATCHER, Roles.COORDINATOR),
          Incident.RULE,
          "close an incident that another opened");
    }
    List<String> tags =
        incident.casualties.values().stream()
            .filter(Casualty::outstanding)
            .map(Casualty::tag)
            .toList();
    if (!tags.isEmpty() && !incident.drill) {
      throw Refuse.against(
          Incident.RULE,
          "Still at the scene or on their way: "
              + String.join(", ", tags.subList(0, Math.min(TAGS_LISTED, tags.size())))
              + (tags.size() > TAGS_LISTED ? " and " + (tags.size() - TAGS_LISTED) + " more" : "")
              + ". Record each arrival or release first.");
    }
    end(turn, incident, "The incident is over: " + Words.sentence(incident.name));
  }

  /** Reports the EDs that have not answered in time, and ends the incidents that were forgotten. */
  public static void fireDeadlines(PlanTurn turn) {
    for (IncidentEntry incident : List.copyOf(turn.ledger.incidents.values())) {
      if (turn.due(incident.pollDue)) {
        incident.pollDue = null;
        List<String> silent =
            turn.plan.eds().stream()
                .map(Facility::id)
                .filter(
                    ed ->
                        !incident.capacities.containsKey(ed) && !turn.ledger.closed(turn.plan, ed))
                .toList();
        if (!silent.isEmpty()) {
          tellCommand(
              turn,
              incident,
              incident.subject(),
              "No capacity has come from " + turn.names(silent) + ". Call, and record the answer.");
        }
      }
      if (turn.due(incident.lapses)) {
        incident.lapsed = true;
        end(
            turn,
            incident,
            "Nothing was heard of '"
                + incident.name
                + "' for "
                + Words.duration(LAPSE)
                + ", so it has ended. Casualties unaccounted for: "
                + incident.casualties.values().stream().filter(Casualty::outstanding).count()
                + ".");
      }
    }
  }

  private static void end(PlanTurn turn, IncidentEntry incident, String news) {
    for (Casualty casualty : List.copyOf(incident.casualties.values())) {
      if (casualty.outstanding()) {
        Casualties.keep(
            turn,
            incident,
            casualty.moved(Casualty.Stage.UNACCOUNTED, turn.now, null),
            "The incident has ended.");
      }
    }
    incident.closed = turn.now;
    touch(turn, incident, news);
    turn.ledger.incidents.remove(incident.id);
    DutyBook.cancel(turn, duty -> incident.subject().equals(duty.about), "The incident has ended.");
    tellAll(turn, incident, news);
  }

  /** The open incidents, oldest first. */
  public static List<Incident> views(Plan plan, PlanLedger ledger) {
    return ledger.incidents.values().stream()
        .map(incident -> Capacities.view(plan, ledger, incident))
        .toList();
  }

  static IncidentEntry find(PlanLedger ledger, String id) {
    IncidentEntry incident = ledger.incidents.get(id);
    if (incident == null) {
      throw Refuse.illegal(
          Incident.RULE, "No incident " + Check.quote(id) + " is open.", List.of());
    }
    return incident;
  }

  /** Records that something happened in an incident. */
  static void touch(PlanTurn turn, IncidentEntry incident, String reason) {
    incident.lapses = turn.now.plus(LAPSE);
    republish(turn, incident, reason);
  }

  static void republish(PlanTurn turn, IncidentEntry incident, String reason) {
    turn.emit(
        "incident " + incident.id,
        () ->
            new Effect.IncidentChanged(
                turn.cause(incident.why(reason)),
                Capacities.view(turn.plan, turn.ledger, incident)));
  }

  static void tellCommand(PlanTurn turn, IncidentEntry incident, Subject about, String news) {
    Notices.alert(turn, incident.why(incident.name + ": " + news), about, COMMAND, List.of());
  }

  private static void tellAll(PlanTurn turn, IncidentEntry incident, String news) {
    Notices.alert(
        turn,
        incident.why(news),
        incident.subject(),
        COMMAND,
        turn.plan.eds().stream().map(Facility::id).toList());
  }
}
