package headroom.rules.engine;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import headroom.rules.plan.UnitKind;
import headroom.rules.view.Duty;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Notice;
import headroom.rules.view.Place;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Situation;
import headroom.rules.view.Subject;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes up commands for a plan: mostly sensible, and often wrong. */
final class RandomCommands {
  private final Random random;

  RandomCommands(long seed) {
    this.random = new Random(seed);
  }

  Duration pause() {
    return Duration.ofMinutes(random.nextInt(8) == 0 ? 30L * random.nextInt(10) : 0);
  }

  Command next(Plan plan, PlanState state) {
    Set<String> roles = new HashSet<>(Roles.BUILT_IN);
    plan.roles().keySet().stream().filter(role -> random.nextInt(3) > 0).forEach(roles::add);
    Actor actor = new Actor("tester", roles, Set.of());
    if (random.nextInt(6) == 0) {
      return placement(plan, state, actor);
    }
    return switch (random.nextInt(plan.transport() == null ? 4 : 9)) {
      case 0 -> declaration(plan, state, actor);
      case 1 -> governance(plan, state, actor);
      case 2, 3 -> run(plan, actor);
      default -> transport(plan, state, actor);
    };
  }

  private Command declaration(Plan plan, PlanState state, Actor actor) {
    Status status = random.nextInt(3) == 0 ? plan.normalStatus() : pick(plan.statuses().values());
    if (status.effective() == EffectiveStatus.CLOSED && random.nextInt(4) > 0) {
      status = plan.normalStatus();
    }
    return new Command.Declare(
        actor,
        facility(plan),
        status.code(),
        random.nextInt(4) == 0 ? pickOr(plan.services().keySet(), null) : null,
        pickOr(status.reasons(), "Busy"),
        "CEO",
        List.of("ct"),
        maybeLater(state, 60),
        maybeLater(state, 240),
        null,
        true);
  }

  private Command governance(Plan plan, PlanState state, Actor actor) {
    Situation now = Views.situation(plan, state);
    String mode = pickOr(plan.modes().keySet(), "none");
    Duty duty = pickOr(now.duties(), null);
    Subject approval =
        new Subject(
            Subject.Kind.DUTY,
            pickOr(
                now.duties().stream().filter(open -> open.role() != null).map(Duty::id).toList(),
                "none"));
    Map<String, Integer> figures = new TreeMap<>();
    plan.figures().forEach(figure -> figures.put(figure, random.nextInt(40)));
    return switch (random.nextInt(13)) {
      case 0, 1 -> new Command.StartMode(actor, mode, "Test", true);
      case 2 -> new Command.EndMode(actor, mode, "Test");
      case 3 ->
          new Command.SetRatio(
              actor, facility(plan), 1 + random.nextInt(6), maybeLater(state, 60), true);
      case 4, 5 -> new Command.Approve(actor, approval, null);
      case 6 -> new Command.Reject(actor, approval, "No");
      case 7 -> new Command.ReportFigures(actor, facility(plan), figures);
      case 8 ->
          random.nextBoolean()
              ? new Command.AugmentRollCall(actor)
              : new Command.StartBedPoll(actor);
      case 9 ->
          new Command.ConfirmNotice(
              actor,
              pickOr(now.unconfirmed().stream().map(Notice::id).toList(), "none"),
              facility(plan));
      case 10 ->
          new Command.FileQualityReport(
              actor,
              new QualityReport.Form("A. Medic", null, null, null, state.clock(), null, "Late"));
      default -> duty == null ? new Command.Withdraw(actor, "none") : answer(plan, actor, duty);
    };
  }

  private Command answer(Plan plan, Actor actor, Duty duty) {
    Map<String, String> answers = new TreeMap<>();
    duty.questions()
        .forEach(
            question ->
                answers.put(
                    question.code(),
                    question.type() == Duty.Type.BOOLEAN
                        ? String.valueOf(random.nextBoolean())
                        : "3"));
    return new Command.Answer(
        actor, duty.id(), duty.rollCall() == null ? null : facility(plan), answers);
  }

  private Command run(Plan plan, Actor actor) {
    String run = "r" + random.nextInt(15);
    String ed = pick(plan.eds()).id();
    return switch (random.nextInt(18)) {
      case 0 -> new RunCommand.Accept(actor, run);
      case 13, 14 ->
          new RunCommand.UpdatePatient(
              actor, run, patient(ed), pick(plan.eds()).position(), Map.of());
      case 15 -> new RunCommand.UndoArrival(actor, run);
      case 16 ->
          random.nextBoolean()
              ? new RunCommand.MarkInError(actor, run, null, null)
              : new RunCommand.NoteArrival(actor, run, ed);
      case 17 -> new RunCommand.Merge(actor, run, "r" + random.nextInt(15), null);
      case 1 -> new RunCommand.Depart(actor, run);
      case 2 -> new RunCommand.Decline(actor, run, "Far", random.nextBoolean() ? ed : null);
      case 3 -> new RunCommand.Arrive(actor, run, random.nextBoolean() ? ed : null, null, null);
      case 4, 5 -> new RunCommand.TransferCare(actor, run, null);
      case 6 -> new RunCommand.Cancel(actor, run, null);
      case 7 -> new RunCommand.Reassign(actor, run, ed, "Balance");
      case 8 ->
          random.nextBoolean()
              ? new RunCommand.RecordRefusalForm(actor, run)
              : new RunCommand.Acknowledge(actor, run);
      default ->
          new RunCommand.RequestDestination(
              actor, run, patient(ed), pick(plan.eds()).position(), Map.of());
    };
  }

  /** Any patient: of any age or none, with up to two needs and perhaps a wish. */
  Patient patient(Plan plan) {
    String ed = pick(plan.eds()).id();
    return new Patient(
        random.nextBoolean(),
        rarely() ? null : (Integer) random.nextInt(90),
        rarely() ? (Double) 130.0 : null,
        rarely() ? (Double) 30.5 : null,
        Stream.generate(() -> pick(plan.needCodes())).limit(random.nextInt(3)).toList(),
        rarely() ? (Integer) 8 : null,
        rarely(),
        random.nextBoolean() ? ed : null,
        random.nextBoolean(),
        rarely() ? ed : null,
        false);
  }

  private Patient patient(String ed) {
    return new Patient(
        rarely(),
        random.nextInt(70),
        null,
        rarely() ? (Double) 30.5 : null,
        random.nextBoolean() ? List.of("ct") : List.of(pick(Patient.NEEDS)),
        rarely() ? (Integer) 8 : null,
        rarely(),
        random.nextBoolean() ? ed : null,
        random.nextBoolean(),
        rarely() ? ed : null,
        rarely());
  }

  private Command transport(Plan plan, PlanState state, Actor actor) {
    String unit = "u" + random.nextInt(5);
    String mission =
        rarely() ? pickOr(state.ledger().missions.keySet(), "m0") : "m" + random.nextInt(9);
    UnitKind kind = random.nextBoolean() ? UnitKind.BUS : pick(List.of(UnitKind.values()));
    List<String> places = List.copyOf(plan.facilities().keySet());
    return switch (random.nextInt(15)) {
      case 0 ->
          new TransportCommand.RegisterUnit(
              actor,
              unit,
              new Vehicle(
                  kind,
                  facility(plan),
                  random.nextBoolean(),
                  Vehicle.usualSeats(kind),
                  Vehicle.usualLevel(kind),
                  random.nextInt(60),
                  null));
      case 1 ->
          new TransportCommand.SetUnitStatus(
              actor, unit, pick(List.of(Unit.Availability.values())), rarely() ? null : "Test");
      case 2 ->
          random.nextBoolean()
              ? new TransportCommand.AllowMissions(actor, unit, 1)
              : new TransportCommand.AllowProvider(actor, facility(plan), rarely());
      case 3 -> new TransportCommand.Verify(actor, mission);
      case 4, 5 ->
          new TransportCommand.AssignUnit(
              actor, mission, unit, "Test", Unit.Availability.AVAILABLE);
      case 14 ->
          new TransportCommand.Redirect(
              actor, mission, Place.of(pick(plan.facilities().values())), "Test");
      case 6 -> new TransportCommand.Dispatch(actor, mission);
      case 7 ->
          new TransportCommand.ReportProgress(
              actor, mission, pick(List.of(Mission.Progress.values())));
      case 8 -> new TransportCommand.Complete(actor, mission, Unit.Availability.AVAILABLE);
      case 9 -> new TransportCommand.CancelMove(actor, mission, null);
      case 10 ->
          new TransportCommand.ReportCensus(actor, facility(plan), 50, random.nextInt(60), null);
      default ->
          new TransportCommand.RequestMove(
              actor,
              mission,
              new Move(
                  places.get(0),
                  rarely() ? facility(plan) : places.get(1),
                  rarely() ? 25 : 1,
                  CareLevel.BLS,
                  rarely() ? 45 : 600,
                  rarely(),
                  false,
                  null,
                  pick(List.of(Move.Priority.values())),
                  maybeLater(state, 120),
                  null,
                  List.of()),
              !rarely());
    };
  }

  private Command placement(Plan plan, PlanState state, Actor actor) {
    String id = pickOr(state.ledger().bedCases.keySet(), "none");
    Place hospital = rarely() ? new Place("outside", "Outside", null) : Place.of(pick(plan.eds()));
    String fresh = "b" + random.nextInt(1_000_000);
    BedRequest request =
        new BedRequest(
            Place.of(pick(plan.eds())),
            "icu-available",
            random.nextInt(70),
            rarely() ? List.of(pick(Patient.NEEDS)) : List.of(),
            null,
            CareLevel.BLS,
            Move.Priority.URGENT,
            600,
            fresh,
            null);
    return switch (random.nextInt(10)) {
      case 0, 1 -> new PlacementCommand.RequestBed(actor, fresh, request, List.of());
      case 2 ->
          new PlacementCommand.OfferBed(
              actor, id, rarely() ? List.of() : List.of(hospital), null, List.of());
      case 3, 4, 5 -> new PlacementCommand.AcceptBed(actor, id, hospital, "On call");
      case 6, 7 -> new PlacementCommand.DeclineBed(actor, id, hospital, "Full");
      case 8 ->
          random.nextBoolean()
              ? new PlacementCommand.ReachBed(actor, id)
              : new PlacementCommand.EndSearch(actor, id, rarely(), null);
      default ->
          new PlacementCommand.Evacuate(
              actor, fresh, List.of(new Evacuee(request, hospital, "u1", "")));
    };
  }

  private Instant maybeLater(PlanState state, int minutes) {
    return rarely() ? state.clock().plus(Duration.ofMinutes(minutes)) : null;
  }

  private boolean rarely() {
    return random.nextInt(7) == 0;
  }

  private String facility(Plan plan) {
    return pick(plan.facilities().keySet());
  }

  private <T> T pickOr(Collection<T> items, T none) {
    return items.isEmpty() ? none : pick(items);
  }

  private <T> T pick(Collection<T> items) {
    return List.copyOf(items).get(random.nextInt(items.size()));
  }
}
