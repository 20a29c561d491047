package headroom.rules.engine.placement;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.state.BedCaseEntry;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.RunEntry;
import headroom.rules.engine.destination.HeldTransfers;
import headroom.rules.engine.destination.Runs;
import headroom.rules.engine.transport.Missions;
import headroom.rules.engine.transport.Reroutes;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Mission;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Hospital;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The life of a search for a bed: its opening, its placing, the loss of its receiver, and its end.
 */
public final class BedCases {
  static final String RULE = "placement";
  static final List<String> COORDINATOR = List.of(Roles.COORDINATOR);
  static final List<String> PARTIES = List.of(Roles.COORDINATOR, Roles.DISPATCHER, Roles.HOSPITAL);

  /** Several whole hospitals being evacuated at once. */
  private static final int OPEN_LIMIT = 3000;

  /** Enough for some rounds of offers. A ranking is too old to trust beyond those. */
  private static final int SHORTLIST = 20;

  /** Longer than any transfer with its wait for a vehicle, so a bed is not held for ever. */
  static final Duration PRESUMED_ARRIVED = Duration.ofDays(2);

  private static final int WEEK_MINUTES = 7 * 24 * 60;

  private BedCases() {}

  public static void request(PlanTurn turn, PlacementCommand.RequestBed command) {
    BedRequest request = check(turn.plan, command.request());
    Check.role(command.actor(), PARTIES, RULE, "ask for a bed", request.from().id());
    if (turn.ledger.bedCases.containsKey(command.id())) {
      return;
    }
    BedCaseEntry bedCase = open(turn, command.id(), command.actor().id(), request);
    bedCase.verified = Check.holds(command.actor(), COORDINATOR);
    List<BedCandidate> ranked = shortlist(turn, bedCase, command.hospitals());
    if (request.prefers() != null
        && ranked.stream()
            .noneMatch(one -> one.place().id().equals(request.prefers()) && one.suits())) {
      turn.warnings.add(
          turn.name(request.prefers())
              + " was asked for, but is closed or not known to be able to treat this patient.");
    }
    if (!BedOffers.askNext(turn, bedCase)) {
      stage(
          turn, bedCase, BedCase.Stage.SEARCHING, "It waits for the coordinator to make an offer.");
      bedCase.alert = !bedCase.verified;
    }
  }

  static BedRequest check(Plan plan, BedRequest request) {
    if (plan.facilities().containsKey(request.from().id())) {
      Check.withStatus(plan, "from", request.from().id());
    }
    Check.patient(plan, request.patient());
    Check.range("within-minutes", request.withinMinutes(), 0, WEEK_MINUTES);
    return new BedRequest(
        request.from(),
        Check.required(RULE, "bed", request.bed()),
        request.age(),
        request.patient().needs(),
        request.prefers(),
        request.level(),
        request.priority(),
        request.withinMinutes(),
        Check.tag(request.tag()),
        Check.text("note", request.note()));
  }

  /** A tag is one patient's, and two searches would find them two beds. */
  static void checkNotSought(PlanLedger ledger, BedRequest request) {
    String tag = request.tag();
    if (tag != null
        && ledger.bedCases.values().stream()
            .anyMatch(
                other ->
                    tag.equals(other.request().tag())
                        && other.request().from().id().equals(request.from().id()))) {
      throw Refuse.invalid(RULE, "tag", "A request for a bed is already open for tag " + tag + ".");
    }
  }

  static BedCaseEntry open(PlanTurn turn, String id, String requestedBy, BedRequest request) {
    Check.id("request", id);
    checkNotSought(turn.ledger, request);
    if (isFull(turn)) {
      throw Refuse.against(RULE, OPEN_LIMIT + " requests for a bed are open. End some first.");
    }
    BedCaseEntry bedCase = new BedCaseEntry();
    bedCase.id = id;
    bedCase.requestedBy = requestedBy;
    bedCase.request = request;
    bedCase.times = Map.of(BedCase.Stage.SEARCHING, turn.now);
    bedCase.lapses = turn.now.plus(turn.plan.placement().unfilledAfter());
    turn.ledger.bedCases.put(id, bedCase);
    return bedCase;
  }

  static boolean isFull(PlanTurn turn) {
    return turn.ledger.bedCases.size() >= OPEN_LIMIT;
  }

  /**
   * Ranks the hospitals, and keeps the best for the plan's rule, since deadlines fire with no
   * counts at hand.
   */
  static List<BedCandidate> shortlist(
      PlanTurn turn, BedCaseEntry bedCase, List<Hospital> hospitals) {
    List<BedCandidate> ranked =
        new BedRanking(turn.plan, turn.ledger, hospitals).rank(bedCase.request(), bedCase.offers);
    if (turn.plan.placement().offerTo() > 0) {
      bedCase.shortlist =
          ranked.stream()
              .filter(one -> one.beds() != BedCandidate.Beds.FULL && one.suits())
              .limit(SHORTLIST)
              .map(BedCandidate::place)
              .toList();
    }
    return ranked;
  }

  /** Gives the patient to a hospital, and sets a vehicle on its way there if the plan has any. */
  static void place(PlanTurn turn, BedCaseEntry bedCase, Place hospital, String clinician) {
    settleOn(
        turn, bedCase, hospital, clinician, hospital.name() + " has accepted (" + clinician + ").");
    RunEntry run = turn.ledger.runs.get(bedCase.run);
    MissionEntry mission = mission(turn, bedCase);
    if (run != null) {
      HeldTransfers.send(turn, run, hospital, clinician);
    } else if (mission != null) {
      bedCase.bound = hospital;
      if (!mission.move().to().equals(hospital.id())) {
        Reroutes.redirect(turn, mission, hospital, "It has accepted the patient");
      }
    } else if (turn.plan.transport() != null
        && bedCase.run == null
        && canStart(turn, bedCase.request().from())) {
      arrange(turn, bedCase, hospital);
    }
  }

  /** A new version of the plan may have made a station of the origin. */
  private static boolean canStart(PlanTurn turn, Place from) {
    return !turn.plan.facilities().containsKey(from.id())
        || turn.ledger.sites.containsKey(from.id());
  }

  static void settleOn(
      PlanTurn turn,
      BedCaseEntry bedCase,
      Place hospital,
      @Nullable String clinician,
      String reason) {
    BedOffers.withdraw(turn, bedCase, "Another hospital has the patient.");
    bedCase.receiver = hospital;
    bedCase.clinician = clinician;
    bedCase.lapses = turn.now.plus(PRESUMED_ARRIVED);
    bedCase.alert = false;
    stage(turn, bedCase, BedCase.Stage.PLACED, reason);
  }

  private static void arrange(PlanTurn turn, BedCaseEntry bedCase, Place hospital) {
    MissionEntry mission = new MissionEntry();
    mission.origin = new Mission.Origin(bedCase.id, 1, bedCase.missions.size() + 1, true);
    mission.id = mission.origin.mission(mission.origin.missions());
    if (turn.ledger.missions.containsKey(mission.id)) {
      throw Refuse.invalid("mission", "A mission is already named " + mission.id + ".");
    }
    mission.requestedBy = bedCase.requestedBy;
    mission.move = bedCase.request().moveTo(turn.plan, hospital);
    mission.convoy = bedCase.evacuation;
    mission.plannedUnit = bedCase.plannedUnit;
    bedCase.missions = Copies.added(bedCase.missions, mission.id);
    bedCase.bound = hospital;
    Missions.open(turn, mission, bedCase.verified);
  }

  /**
   * The search begins again. A vehicle that has the patient keeps them, and any other is stood
   * down.
   */
  static void lose(PlanTurn turn, BedCaseEntry bedCase, String reason) {
    Place former = requireNonNull(bedCase.receiver);
    bedCase.receiver = null;
    bedCase.clinician = null;
    bedCase.plannedUnit = null;
    bedCase.lapses = turn.now.plus(turn.plan.placement().unfilledAfter());
    bedCase.times = Map.of(BedCase.Stage.SEARCHING, Collections.min(bedCase.times.values()));
    RunEntry run = turn.ledger.runs.get(bedCase.run);
    MissionEntry mission = mission(turn, bedCase);
    boolean onBoard = mission != null && mission.pickedUp();
    if (run != null) {
      HeldTransfers.takeBack(turn, run, former);
    } else if (mission != null && onBoard) {
      Notices.alert(
          turn,
          new RuleReason(RULE, reason + " Call the coordinator for another destination."),
          mission.subject(),
          Roles.EMS);
    } else {
      standDown(turn, bedCase, reason);
    }
    BedOffers.carryOn(turn, bedCase, reason + (onBoard ? " The patient is on the road." : ""));
    bedCase.alert = true;
  }

  public static void reach(PlanTurn turn, PlacementCommand.ReachBed command) {
    BedCaseEntry bedCase = find(turn, command, "arrive");
    Place receiver = requireNonNull(bedCase.receiver);
    Check.role(
        command.actor(),
        PARTIES,
        RULE,
        "record this arrival",
        receiver.id(),
        bedCase.request().from().id());
    MissionEntry mission = mission(turn, bedCase);
    RunEntry run = turn.ledger.runs.get(bedCase.run);
    if (mission != null && mission.stage != Mission.Stage.ASSIGNED && !mission.pickedUp()) {
      standDown(turn, bedCase, "The patient came by other means.");
    }
    if (run != null && run.lacksReceiver()) {
      Runs.cancel(
          turn, run, "The patient has arrived at " + receiver.name() + ", outside this plan.");
    }
    finish(turn, bedCase, BedCase.Stage.ARRIVED, "Arrived at " + receiver.name() + ".");
  }

  public static void end(PlanTurn turn, PlacementCommand.EndSearch command) {
    BedCaseEntry bedCase = find(turn, command, command.unfilled() ? "unfilled" : "cancel");
    MissionEntry mission = mission(turn, bedCase);
    if (command.unfilled() || bedCase.run != null || (mission != null && mission.pickedUp())) {
      Check.role(
          command.actor(),
          COORDINATOR,
          RULE,
          command.unfilled() ? "give a search up" : "cancel for a patient who is on the road");
    }
    Check.role(
        command.actor(), PARTIES, RULE, "cancel this request", bedCase.request().from().id());
    String given = Check.text("reason", command.reason());
    String reason =
        (command.unfilled() ? "No bed was found" : "Cancelled")
            + (given == null ? "." : ": " + Words.sentence(given));
    RunEntry run = turn.ledger.runs.get(bedCase.run);
    if (run != null && bedCase.receiver != null) {
      HeldTransfers.takeBack(turn, run, bedCase.receiver);
      run.bedSought = true;
    }
    standDown(turn, bedCase, reason);
    finish(
        turn,
        bedCase,
        command.unfilled() ? BedCase.Stage.UNFILLED : BedCase.Stage.CANCELLED,
        reason);
  }

  private static void standDown(PlanTurn turn, BedCaseEntry bedCase, String reason) {
    MissionEntry mission = mission(turn, bedCase);
    bedCase.bound = null;
    if (mission != null) {
      Missions.cancel(turn, mission, reason);
    }
  }

  static void finish(PlanTurn turn, BedCaseEntry bedCase, BedCase.Stage stage, String reason) {
    BedOffers.withdraw(turn, bedCase, "The bed is no longer wanted.");
    if (stage != BedCase.Stage.ARRIVED) {
      BedOffers.release(turn, bedCase, "The patient is no longer coming.");
    }
    stage(turn, bedCase, stage, reason);
    turn.ledger.bedCases.remove(bedCase.id);
  }

  static void stage(PlanTurn turn, BedCaseEntry bedCase, BedCase.Stage stage, String reason) {
    if (!bedCase.times.containsKey(stage)) {
      bedCase.times = Copies.put(bedCase.times, stage, turn.now);
    }
    bedCase.stage = stage;
    bedCase.reason = reason;
    turn.touch(bedCase, new RuleReason(RULE, reason));
  }

  /** Its mission, while that is open. */
  static @Nullable MissionEntry mission(PlanTurn turn, BedCaseEntry bedCase) {
    return bedCase.bound == null
        ? null
        : turn.ledger.missions.get(bedCase.missions.get(bedCase.missions.size() - 1));
  }

  static BedCaseEntry find(PlanTurn turn, PlacementCommand command, String step) {
    BedCaseEntry bedCase = turn.ledger.bedCases.get(command.id());
    if (bedCase == null) {
      throw Refuse.illegal(RULE, "This request for a bed is not open.", List.of());
    }
    if (!bedCase.legalSteps().contains(step)) {
      throw Refuse.illegal(
          RULE,
          step.equals("accept")
              ? "Another hospital has accepted this patient first."
              : "This request is " + bedCase.stage.code() + ", so " + step + " is not possible.",
          bedCase.legalSteps());
    }
    return bedCase;
  }
}
