package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Words;
import headroom.rules.view.Run;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The life of an ambulance run, from the request for a destination to the transfer of care. */
final class Runs {
  static final String RULE = "runs";

  /**
   * Several times a large region's busiest hour. Beyond it the oldest run lapses: no request is
   * refused.
   */
  private static final int OPEN_LIMIT = 5000;

  static final List<String> CREW = List.of(Roles.EMS, Roles.DISPATCHER);
  private static final List<String> CREW_OR_ED =
      List.of(Roles.EMS, Roles.DISPATCHER, Roles.HOSPITAL);

  private Runs() {}

  static void request(Turn turn, RunCommand.RequestDestination command) {
    Check.role(command.actor(), CREW, RULE, "ask for a destination");
    Check.patient(turn.plan, command.patient());
    Scene scene = Check.scene(turn.plan, command.scene(), command.roadMinutes());
    if (turn.ledger.runs.containsKey(command.run())) {
      return;
    }
    Views.doubtAbout(turn.plan, scene.position()).ifPresent(turn.warnings::add);
    RunEntry run = open(turn, command, command.patient());
    run.scene = scene;
    run.step(Run.Step.OFFERED, turn.now);
    Offers.choose(turn, run);
  }

  static void accept(Turn turn, RunCommand.Accept command) {
    proceed(turn, command, "accept", Run.Step.ACCEPTED, "The crew accepted.");
  }

  static void depart(Turn turn, RunCommand.Depart command) {
    proceed(turn, command, "depart", Run.Step.EN_ROUTE, "The crew is en route.");
  }

  private static void proceed(
      Turn turn, RunCommand command, String step, Run.Step next, String reason) {
    Check.role(command.actor(), CREW, RULE, step + " for a crew");
    RunEntry run = find(turn, command, step);
    Holds.checkMayLeave(run);
    run.step(next, turn.now);
    turn.touch(run, new Why(RULE, reason));
  }

  static void arrive(Turn turn, RunCommand.Arrive command) {
    RunEntry known = turn.ledger.runs.get(command.run());
    String named =
        command.facility() != null || known == null ? command.facility() : known.destination();
    Run.Step finished = turn.ledger.finishedRuns.get(command.run());
    boolean unassigned =
        known == null && named != null && (finished == null || finished == Run.Step.LAPSED);
    Patient patient = Objects.requireNonNullElse(command.patient(), Patient.STABLE);
    RunEntry run = unassigned ? open(turn, command, patient) : find(turn, command, "arrive");
    Facility ed = Check.ed(turn.plan, "facility", Check.required(RULE, "facility", named));
    Check.role(command.actor(), CREW_OR_ED, RULE, "record an arrival", ed.id());
    if (unassigned) {
      Check.patient(turn.plan, patient);
    }
    boolean elsewhere = run.destination() != null && !ed.id().equals(run.destination());
    if (elsewhere && !Offers.allowed(turn, run, ed)) {
      Offers.deviation(
          turn,
          run,
          ed.id(),
          "It was assigned to " + turn.name(requireNonNull(run.destination())) + ".");
    }
    if (turn.ledger.site(ed.id()).closed(turn.plan)) {
      turn.warnings.add(ed.name() + " is closed. The arrival is recorded all the same.");
    }
    Holds.drop(turn, run, "The patient has arrived.");
    run.reached = ed.id();
    run.step(
        Run.Step.ARRIVED,
        when(
            turn,
            command.at(),
            turn.now.minus(RunEntry.LAPSE),
            "the last " + Words.duration(RunEntry.LAPSE)));
    Rotations.credit(turn, run, ed.id());
    turn.touch(run, new Why(RULE, "Arrived at " + ed.name() + "."));
  }

  static void transferCare(Turn turn, RunCommand.TransferCare command) {
    RunEntry run = find(turn, command, "transfer-care");
    Check.role(
        command.actor(),
        CREW_OR_ED,
        RULE,
        "record a transfer of care",
        requireNonNull(run.reached));
    Instant at =
        when(
            turn,
            command.at(),
            requireNonNull(run.times.get(Run.Step.ARRIVED)),
            "the time since the arrival");
    finish(turn, run, Run.Step.TRANSFERRED, at, "Care was transferred.");
  }

  static void cancel(Turn turn, RunCommand.Cancel command) {
    Check.role(command.actor(), CREW, RULE, "cancel a run");
    String reason = Check.text("reason", command.reason());
    cancel(
        turn,
        find(turn, command, "cancel"),
        reason == null ? "Cancelled." : "Cancelled: " + Notices.sentence(reason));
  }

  static void cancel(Turn turn, RunEntry run, String reason) {
    Rotations.credit(turn, run, null);
    finish(turn, run, Run.Step.CANCELLED, turn.now, reason);
  }

  static void recordRefusalForm(Turn turn, RunCommand.RecordRefusalForm command) {
    Check.role(command.actor(), CREW, RULE, "record a refusal form");
    RunEntry run = find(turn, command, "refusal-form");
    run.refusalForm = true;
    Holds.review(turn, run, new Why(RULE, "The patient signed a refusal form."));
  }

  static void acknowledge(Turn turn, RunCommand.Acknowledge command) {
    RunEntry run = find(turn, command, "acknowledge");
    String ed = requireNonNull(run.destination());
    Check.role(
        command.actor(),
        List.of(Roles.HOSPITAL, Roles.DISPATCHER),
        RULE,
        "acknowledge an inbound patient",
        ed);
    run.acknowledged = turn.now;
    turn.touch(run, new Why(RULE, turn.name(ed) + " expects the patient."));
  }

  /**
   * Stops tracking abandoned runs. They keep their slots, since the patient most likely arrived.
   */
  static void lapse(Turn turn) {
    turn.ledger.runs.values().stream()
        .filter(run -> turn.due(run.lapses))
        .toList()
        .forEach(
            run ->
                finish(
                    turn,
                    run,
                    Run.Step.LAPSED,
                    turn.now,
                    "Nothing was heard for " + Words.duration(RunEntry.LAPSE) + "."));
  }

  private static Instant when(Turn turn, @Nullable Instant given, Instant earliest, String span) {
    Instant at = given == null ? turn.now : given.truncatedTo(ChronoUnit.MILLIS);
    if (at.isAfter(turn.now) || at.isBefore(earliest)) {
      throw Refuse.invalid("at", "The time must lie within " + span + ", and not in the future.");
    }
    return at;
  }

  private static RunEntry open(Turn turn, RunCommand command, Patient patient) {
    Check.id("run", command.run());
    if (turn.ledger.runs.size() >= OPEN_LIMIT) {
      finish(
          turn,
          turn.ledger.runs.values().iterator().next(),
          Run.Step.LAPSED,
          turn.now,
          "It was the oldest of " + OPEN_LIMIT + " open runs.");
    }
    RunEntry run = new RunEntry();
    run.id = command.run();
    run.requestedBy = command.actor().id();
    run.patient = patient;
    run.slot = turn.ledger.lapsedSlots.remove(run.id);
    turn.ledger.finishedRuns.remove(run.id);
    turn.ledger.runs.put(run.id, run);
    return run;
  }

  static RunEntry find(Turn turn, RunCommand command, String step) {
    RunEntry run = turn.ledger.runs.get(command.run());
    Run.Step at = run == null ? turn.ledger.finishedRuns.get(command.run()) : run.step;
    if (at == null) {
      throw Refuse.unknown("run", "No run " + Check.quote(command.run()) + " is open.");
    }
    if (run == null || !run.legalSteps().contains(step)) {
      throw Refuse.illegal(
          RULE,
          "This run is " + at.code() + ", so " + step + " is not possible.",
          run == null ? List.of() : run.legalSteps());
    }
    return run;
  }

  private static void finish(Turn turn, RunEntry run, Run.Step step, Instant at, String reason) {
    Holds.drop(turn, run, reason);
    run.step(step, at);
    turn.ledger.runs.remove(run.id);
    Ledger.remember(turn.ledger.finishedRuns, run.id, step);
    if (step == Run.Step.LAPSED && run.slot != null) {
      Ledger.remember(turn.ledger.lapsedSlots, run.id, run.slot);
    }
    turn.touch(run, new Why(RULE, reason));
  }
}
