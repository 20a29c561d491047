package headroom.rules.scenario;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.Engine;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Verdict;
import headroom.rules.view.Activation;
import headroom.rules.view.Assignment;
import headroom.rules.view.Declaration;
import headroom.rules.view.Duty;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Forecast;
import headroom.rules.view.Mission;
import headroom.rules.view.Notice;
import headroom.rules.view.Repatriation;
import headroom.rules.view.RollCall;
import headroom.rules.view.Run;
import headroom.rules.view.Situation;
import headroom.rules.view.Tally;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a plan in memory. Like the server, it stores the state as JSON after every change. */
public final class EngineDriver implements Driver {
  private final Plan plan;
  private final BedRecords beds;
  private PlanState state;
  private final Map<String, Run> runs = new HashMap<>();
  private final Map<String, Assignment> assignments = new HashMap<>();
  private final Map<String, Mission> missions = new HashMap<>();
  private final Map<String, Notice> notices = new LinkedHashMap<>();
  private final Map<String, String> blinded = new LinkedHashMap<>();
  private final Map<List<String>, Casualty> casualties = new HashMap<>();
  private @Nullable Duty rollCall;
  private @Nullable Activation incident;

  public EngineDriver(Plan plan, Instant start) {
    this.plan = plan;
    this.beds = new BedRecords(plan);
    this.state = keep(Engine.start(plan, start));
  }

  /** Goes on from a state, knowing nothing of what led to it. */
  EngineDriver(Plan plan, PlanState state) {
    this.plan = plan;
    this.beds = new BedRecords(plan);
    this.state = state;
  }

  PlanState state() {
    return state;
  }

  @Override
  public Reply send(Command command) {
    Outcome outcome;
    try {
      outcome = Engine.apply(plan, state, withRecords(command), state.clock());
    } catch (RefusedException refused) {
      outcome = refused.refusal();
    }
    if (outcome instanceof Refusal refusal) {
      String steps =
          refusal.legalSteps().isEmpty()
              ? ""
              : " Legal steps: " + String.join(", ", refusal.legalSteps()) + ".";
      return new Reply(refusal.message() + steps + " (rule " + refusal.rule() + ")", null, false);
    }
    StateChange change = (StateChange) outcome;
    if (command instanceof Command.ReportFigures report) {
      beds.reported(report, state.clock());
    }
    state = keep(change);
    return new Reply(null, change.pending(), !change.warnings().isEmpty());
  }

  @Override
  public void moveClock(Instant to) {
    state = keep(Engine.advance(plan, state, to));
  }

  /** Adds what the engine does not keep, as the server does from its records. */
  private Command withRecords(Command command) {
    if (command instanceof PlacementCommand placement) {
      return beds.complete(placement, state);
    }
    if (command instanceof RunCommand.MarkInError mark) {
      return new RunCommand.MarkInError(
          mark.actor(), mark.run(), mark.reason(), finished(mark.run()));
    }
    return command instanceof RunCommand.Merge merge
        ? new RunCommand.Merge(
            merge.actor(), merge.run(), merge.duplicate(), finished(merge.duplicate()))
        : command;
  }

  private RunCommand.@Nullable Finished finished(String id) {
    Run run = runs.get(id);
    if (run == null || run.struck() != null) {
      return null;
    }
    Assignment.Option assigned = run.assignment() == null ? null : run.assignment().destination();
    return new RunCommand.Finished(
        run.reached() != null || assigned == null ? run.reached() : assigned.facility(),
        run.times().get(Run.Step.ARRIVED),
        run.times().get(Run.Step.TRANSFERRED),
        run.rotation());
  }

  private PlanState keep(StateChange change) {
    for (Effect effect : change.effects()) {
      if (effect instanceof Effect.RunChanged changed) {
        Run run = changed.run();
        runs.put(run.id(), run);
        if (run.assignment() != null) {
          assignments.put(run.id(), run.assignment());
        }
      } else if (effect instanceof Effect.BedCaseChanged changed) {
        beds.changed(changed.bedCase());
      } else if (effect instanceof Effect.MissionChanged changed) {
        missions.put(changed.mission().id(), changed.mission());
      } else if (effect instanceof Effect.CasualtyChanged changed) {
        casualties.put(List.of(changed.incident(), changed.casualty().tag()), changed.casualty());
      } else if (effect instanceof Effect.NoticeChanged changed) {
        notices.put(changed.notice().id(), changed.notice());
      } else if (effect instanceof Effect.QualityReportChanged changed) {
        blinded.put(changed.report().id(), changed.report().blinded());
      } else if (effect instanceof Effect.DutyChanged changed
          && changed.duty().rollCall() != null) {
        rollCall = changed.duty();
      } else if (effect instanceof Effect.ModeChanged changed
          && changed.activation().id().equals(changed.activation().incident())) {
        incident = changed.activation();
      }
    }
    return PlanState.fromJson(change.state().toJson());
  }

  @Override
  public Board board() {
    Situation now = Views.situation(plan, state);
    return new Board(
        index(now.facilities(), FacilityStatus::facility, EngineDriver::ed),
        index(now.modes(), Activation::mode, mode -> mode.stage().code()),
        now.duties().stream()
            .map(
                duty ->
                    new Owed(
                        duty.id(),
                        duty.code().code(),
                        duty.facility() != null ? duty.facility() : requireNonNull(duty.role()),
                        duty.due()))
            .toList(),
        now.unconfirmed().stream().map(Notice::id).toList(),
        index(now.rotation(), Tally::facility, Tally::count),
        index(now.rotation(), Tally::facility, Tally::ratio));
  }

  private static Ed ed(FacilityStatus status) {
    return new Ed(
        status.declared().status(),
        status.effective().code(),
        status.overdue(),
        status.assumed(),
        index(status.services(), service -> requireNonNull(service.service()), Declaration::status),
        status.all().stream().map(Declaration::status).collect(Collectors.toSet()));
  }

  @Override
  public Verdict advice(String facility, Patient patient) {
    return Views.advice(plan, state, facility, patient).verdict();
  }

  @Override
  public Optional<Trip> run(String id) {
    Run run = runs.get(id);
    Assignment assignment = assignments.get(id);
    if (run == null || assignment == null) {
      return Optional.empty();
    }
    return Optional.of(
        new Trip(
            run.step().code(),
            assignment.destination() == null ? null : assignment.destination().facility(),
            assignment.held(),
            assignment.requested(),
            assignment.basis().code(),
            assignment.alternatives().stream().map(Assignment.Option::facility).toList(),
            assignment.amongNearest(),
            List.copyOf(assignment.directives().keySet()),
            run.declines().stream().map(Run.Decline::allowed).toList()));
  }

  @Override
  public Optional<Job> mission(String id) {
    return Optional.ofNullable(missions.get(id))
        .map(
            mission ->
                new Job(
                    mission.stage().code(),
                    mission.unit(),
                    mission.payer(),
                    mission.managedBy() == null ? null : mission.managedBy().name(),
                    mission.request().to(),
                    mission.request().patients(),
                    mission.late()));
  }

  @Override
  public Optional<Bed> bed(String name) {
    return beds.find(name, state);
  }

  @Override
  public Optional<Crew> unit(String id) {
    return Views.units(state).stream()
        .filter(unit -> unit.id().equals(id))
        .findFirst()
        .map(unit -> new Crew(unit.status().code(), unit.allowance()));
  }

  @Override
  public List<Message> notices() {
    return notices.values().stream()
        .map(
            notice ->
                new Message(
                    notice.id(),
                    notice.audience().stream().map(Recipient::id).toList(),
                    notice.channels(),
                    notice.text(),
                    !notice.confirmed().keySet().containsAll(notice.confirmationWanted())))
        .toList();
  }

  @Override
  public Optional<Roll> rollCall() {
    return Optional.ofNullable(rollCall)
        .map(
            duty -> {
              RollCall call = requireNonNull(duty.rollCall());
              return new Roll(
                  call.host(),
                  duty.stage() == Duty.Stage.OPEN,
                  index(call.log(), RollCall.Line::facility, line -> line.response().code()),
                  index(
                      call.log(),
                      RollCall.Line::facility,
                      line -> Objects.toString(line.status(), "none")));
            });
  }

  @Override
  public List<String> incident() {
    return incident == null
        ? List.of()
        : incident.log().stream().map(Activation.LogLine::text).toList();
  }

  @Override
  public Optional<Surge> surge(String id) {
    return Views.incidents(plan, state).stream()
        .filter(open -> open.id().equals(id))
        .findFirst()
        .map(
            open ->
                new Surge(
                    index(
                        open.eds(),
                        Incident.Ed::facility,
                        ed -> Objects.toString(ed.poll(), "none")),
                    index(
                        open.eds().stream().filter(ed -> ed.answered() != null).toList(),
                        Incident.Ed::facility,
                        ed ->
                            index(
                                Triage.POLLED,
                                Triage::code,
                                triage ->
                                    requireNonNull(
                                        requireNonNull(ed.loads().get(triage)).remaining())))));
  }

  @Override
  public Optional<Hurt> casualty(String incident, String tag) {
    return Optional.ofNullable(casualties.get(List.of(incident, tag)))
        .map(
            one -> new Hurt(one.stage().code(), one.facility(), one.triage().code(), one.walkIn()));
  }

  @Override
  public Optional<String> suggested(String incident, String tag) {
    return Views.casualty(state, incident, tag)
        .flatMap(
            known ->
                Views.suggestions(plan, state, incident, tag).stream()
                    .filter(Suggestion::suitable)
                    .map(Suggestion::facility)
                    .findFirst());
  }

  @Override
  public List<String> blindedReports() {
    return List.copyOf(blinded.values());
  }

  @Override
  public Outlook forecast() {
    Forecast forecast = Views.forecast(plan, state);
    return new Outlook(
        forecast.shortfall(),
        index(forecast.repatriation(), Repatriation::facility, Repatriation::estimate));
  }

  private static <T, V> Map<String, V> index(
      List<T> items, Function<T, String> key, Function<T, V> value) {
    Map<String, V> index = new LinkedHashMap<>();
    items.forEach(item -> index.put(key.apply(item), value.apply(item)));
    return index;
  }
}
