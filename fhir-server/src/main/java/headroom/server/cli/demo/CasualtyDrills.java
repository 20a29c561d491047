package headroom.server.cli.demo;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A mass-casualty drill in each large plan, and EDs that answer the poll of any incident. The
 * casualties of one that a person opened are theirs.
 */
final class CasualtyDrills implements Activity {
  private static final String NAME = "Simulated bus crash";

  /** With fewer EDs there is little to choose between. */
  private static final int LEAST_EDS = 15;

  private static final int CASUALTIES = 24;

  /** So many EDs never answer, so that silence can be seen. */
  private static final int LEFT_SILENT = 2;

  /** Steps that are played at the start, so that the page opens on a drill under way. */
  private static final int OPENING_STEPS = 14;

  private final SampleActors cast;
  private final VisitorWatch visitors;
  private final SeededDice dice;

  CasualtyDrills(SampleActors cast, VisitorWatch visitors, SeededDice dice) {
    this.cast = cast;
    this.visitors = visitors;
    this.dice = dice;
  }

  @Override
  public void begin(RunningPlan running) {
    Plan plan = running.plan();
    if (plan.eds().size() < LEAST_EDS || !Views.incidents(plan, running.state()).isEmpty()) {
      return;
    }
    // Not from the dice: after a restart they would repeat an id.
    String id = "incident-" + UUID.randomUUID().toString().substring(0, 8);
    Position scene = dice.pick(plan.eds()).position();
    command(
        plan,
        actor ->
            new IncidentCommand.OpenIncident(actor, id, NAME, scene, true, List.of(), CASUALTIES));
    for (int i = 0; i < OPENING_STEPS; i++) {
      step(cast.current(plan));
    }
  }

  @Override
  public void step(RunningPlan running) {
    for (Incident incident : Views.incidents(running.plan(), running.state())) {
      answer(running.plan(), incident);
      if (incident.drill() && incident.name().equals(NAME)) {
        play(cast.current(running.plan()), incident);
      }
    }
  }

  private void answer(Plan plan, Incident incident) {
    List<Incident.Ed> silent =
        incident.eds().stream()
            .filter(
                ed -> ed.answered() == null && ed.poll() != null && !visitors.areAt(ed.facility()))
            .toList();
    if (silent.size() > LEFT_SILENT) {
      Incident.Ed ed = silent.get(0);
      Map<String, String> answers =
          Map.of(
              "immediate",
              plan.facility(ed.facility()).can("inpatient")
                  ? Integer.toString(dice.between(1, 3))
                  : "0",
              "delayed",
              Integer.toString(dice.between(1, 5)),
              "minor",
              Integer.toString(dice.between(3, 10)));
      cast.command(
          SampleActors.hospital(ed.facility()),
          plan,
          actor -> new Command.Answer(actor, requireNonNull(ed.poll()), ed.facility(), answers));
    }
  }

  private void play(RunningPlan running, Incident incident) {
    Plan plan = running.plan();
    String id = incident.id();
    Map<Boolean, List<String>> tags =
        IntStream.rangeClosed(1, CASUALTIES)
            .mapToObj(number -> "SIM-" + number)
            .collect(
                Collectors.partitioningBy(
                    tag -> Views.casualty(running.state(), id, tag).isPresent()));
    List<String> unused = requireNonNull(tags.get(false));
    List<Casualty> waiting =
        requireNonNull(tags.get(true)).stream()
            .flatMap(tag -> Views.casualty(running.state(), id, tag).stream())
            .filter(Casualty::outstanding)
            .toList();
    if (!unused.isEmpty() && (waiting.size() < 4 || dice.oneIn(3))) {
      Triage triage = dice.pick(Triage.POLLED);
      String walksInto =
          triage == Triage.MINOR && dice.oneIn(3) ? incident.eds().get(0).facility() : null;
      command(
          plan,
          actor ->
              new IncidentCommand.RecordCasualty(
                  actor, id, unused.get(0), triage, dice.between(6, 80), List.of(), walksInto));
    } else if (waiting.isEmpty()) {
      command(plan, actor -> new IncidentCommand.CloseIncident(actor, id));
    } else {
      Casualty next = dice.pick(waiting);
      if (next.stage() == Casualty.Stage.EN_ROUTE) {
        command(plan, actor -> new IncidentCommand.ReceiveCasualty(actor, id, next.tag(), null));
      } else {
        Views.suggestions(plan, running.state(), id, next.tag()).stream()
            .filter(Suggestion::suitable)
            .findFirst()
            .ifPresent(
                best ->
                    command(
                        plan,
                        actor ->
                            new IncidentCommand.SendCasualty(
                                actor,
                                id,
                                next.tag(),
                                best.facility(),
                                "Medic " + dice.between(1, 30),
                                null)));
      }
    }
  }

  private void command(Plan plan, Function<Actor, Command> command) {
    cast.command(SampleActors.dispatch(plan), plan, command);
  }
}
