package headroom.rules.engine.placement;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.state.BedCaseEntry;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.plan.PlacementRule;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Offers of a patient to hospitals, and their answers. The first acceptance wins. */
public final class BedOffers {
  private static final String RULE = BedCases.RULE;
  private static final List<String> ANSWERERS = List.of(Roles.COORDINATOR, Roles.HOSPITAL);

  /** Every hospital of a large state asked once. */
  private static final int OFFER_LIMIT = 200;

  private static final int DAY_MINUTES = 24 * 60;

  private BedOffers() {}

  public static void offer(PlanTurn turn, PlacementCommand.OfferBed command) {
    Check.role(command.actor(), BedCases.COORDINATOR, RULE, "offer a patient to a hospital");
    BedCaseEntry bedCase = BedCases.find(turn, command, "offer");
    Check.range("minutes", command.minutes(), 1, DAY_MINUTES);
    List<BedCandidate> ranked = BedCases.shortlist(turn, bedCase, command.hospitals());
    List<Place> to =
        !command.to().isEmpty()
            ? command.to()
            : ranked.stream()
                .filter(one -> one.beds() != BedCandidate.Beds.FULL && one.suits())
                .map(BedCandidate::place)
                .filter(hospital -> isUnasked(bedCase, hospital))
                .limit(Math.max(1, turn.plan.placement().offerTo()))
                .toList();
    if (to.isEmpty() || to.size() > PlacementRule.MOST_AT_ONCE) {
      throw Refuse.invalid(
          RULE,
          "facility",
          (to.isEmpty()
                  ? "Every candidate is full, cannot treat this patient or has been asked. "
                  : "")
              + "Name 1 to "
              + PlacementRule.MOST_AT_ONCE
              + " hospitals.");
    }
    for (Place hospital : to) {
      checkCanReceive(turn, bedCase, hospital);
      BedRanking.failure(turn.plan, turn.ledger, bedCase.request(), hospital)
          .ifPresent(turn.warnings::add);
      if (ranked.stream()
          .noneMatch(one -> one.place().id().equals(hospital.id()) && !one.stopgap())) {
        turn.warnings.add(
            hospital.name() + " is out of range, or not known to be able to treat this patient.");
      }
    }
    bedCase.verified = true;
    ask(
        turn,
        bedCase,
        to,
        command.minutes() == null
            ? turn.plan.placement().offerLapses()
            : Duration.ofMinutes(command.minutes()));
  }

  static void ask(PlanTurn turn, BedCaseEntry bedCase, List<Place> hospitals, Duration time) {
    Instant lapses = turn.now.plus(time);
    for (Place hospital : hospitals) {
      if (open(bedCase, hospital).isEmpty()) {
        add(turn, bedCase, hospital, lapses);
      }
    }
    bedCase.lapses = lapses.isAfter(bedCase.lapses) ? lapses : bedCase.lapses;
    awaiting(turn, bedCase, "");
  }

  private static void awaiting(PlanTurn turn, BedCaseEntry bedCase, String preface) {
    BedCases.stage(
        turn,
        bedCase,
        BedCase.Stage.OFFERED,
        preface
            + "Offered to "
            + Words.all(
                bedCase.openOffers().stream().map(offer -> offer.hospital().name()).toList())
            + ".");
  }

  private static BedOffer add(PlanTurn turn, BedCaseEntry bedCase, Place hospital, Instant lapses) {
    if (bedCase.offers.size() >= OFFER_LIMIT) {
      throw Refuse.against(
          RULE, "This request has had " + OFFER_LIMIT + " offers. End it, and ask anew.");
    }
    BedOffer offer =
        new BedOffer(
            bedCase.offers.size() + 1, hospital, turn.now, lapses, BedOffer.Stage.OPEN, null, null);
    bedCase.offers = Copies.added(bedCase.offers, offer);
    return offer;
  }

  /** Makes the plan's next round of offers, and tells whether there was anyone to ask. */
  static boolean askNext(PlanTurn turn, BedCaseEntry bedCase) {
    List<Place> next =
        bedCase.shortlist.stream()
            .filter(
                hospital ->
                    isUnasked(bedCase, hospital)
                        && !turn.ledger.closed(turn.plan, hospital.id())
                        && BedRanking.failure(turn.plan, turn.ledger, bedCase.request(), hospital)
                            .isEmpty())
            .limit(Math.min(turn.plan.placement().offerTo(), OFFER_LIMIT - bedCase.offers.size()))
            .toList();
    if (!next.isEmpty()) {
      ask(turn, bedCase, next, turn.plan.placement().offerLapses());
    }
    return !next.isEmpty();
  }

  private static boolean isUnasked(BedCaseEntry bedCase, Place hospital) {
    return bedCase
        .offerTo(hospital.id())
        .filter(offer -> offer.stage() != BedOffer.Stage.WITHDRAWN)
        .isEmpty();
  }

  /**
   * Goes on after a hospital has dropped out: with the others, with the next round, or with the
   * coordinator.
   */
  static void carryOn(PlanTurn turn, BedCaseEntry bedCase, String news) {
    if (!bedCase.openOffers().isEmpty() || askNext(turn, bedCase)) {
      awaiting(turn, bedCase, news + " ");
      return;
    }
    BedCases.stage(turn, bedCase, BedCase.Stage.SEARCHING, news + " No offer is open.");
    bedCase.alert = true;
  }

  public static void accept(PlanTurn turn, PlacementCommand.AcceptBed command) {
    Place hospital = command.hospital();
    Check.role(command.actor(), ANSWERERS, RULE, "accept a patient", hospital.id());
    String clinician = Check.required(RULE, "clinician", command.clinician());
    BedCaseEntry known = turn.ledger.bedCases.get(command.id());
    if (known != null && known.receiver != null && known.receiver.id().equals(hospital.id())) {
      return;
    }
    BedCaseEntry bedCase = BedCases.find(turn, command, "accept");
    checkCanReceive(turn, bedCase, hospital);
    bedCase.replace(
        answerable(turn, bedCase, hospital, command.actor())
            .ended(BedOffer.Stage.ACCEPTED, turn.now, clinician));
    BedCases.place(turn, bedCase, hospital, clinician);
  }

  public static void decline(PlanTurn turn, PlacementCommand.DeclineBed command) {
    Place hospital = command.hospital();
    Check.role(command.actor(), ANSWERERS, RULE, "decline a patient", hospital.id());
    String reason = Check.required(RULE, "reason", command.reason());
    BedCaseEntry bedCase = BedCases.find(turn, command, "decline");
    Optional<BedOffer> latest = bedCase.offerTo(hospital.id());
    if (bedCase.receiver != null && bedCase.receiver.id().equals(hospital.id())) {
      bedCase.replace(
          latest
              .orElseGet(() -> add(turn, bedCase, hospital, turn.now))
              .ended(BedOffer.Stage.DECLINED, turn.now, reason));
      BedCases.lose(
          turn,
          bedCase,
          hospital.name() + " has taken back its acceptance: " + Words.sentence(reason));
    } else if (latest.filter(offer -> offer.stage() == BedOffer.Stage.DECLINED).isEmpty()) {
      if (bedCase.receiver != null) {
        throw Refuse.illegal(
            RULE, "Another hospital has accepted this patient, so no answer is needed.", List.of());
      }
      bedCase.replace(
          answerable(turn, bedCase, hospital, command.actor())
              .ended(BedOffer.Stage.DECLINED, turn.now, reason));
      carryOn(turn, bedCase, hospital.name() + " declined: " + Words.sentence(reason));
      bedCase.alert &= !Check.holds(command.actor(), BedCases.COORDINATOR);
    }
  }

  /** The hospital's open offer. A coordinator who has it on the phone needs none. */
  private static BedOffer answerable(
      PlanTurn turn, BedCaseEntry bedCase, Place hospital, Actor actor) {
    boolean coordinator = Check.holds(actor, BedCases.COORDINATOR);
    bedCase.verified |= coordinator;
    Optional<BedOffer> open = open(bedCase, hospital);
    if (open.isEmpty() && !coordinator) {
      throw Refuse.illegal(
          RULE,
          hospital.name()
              + " has no open offer for this patient. Call the coordinator, who can record your answer.",
          List.of());
    }
    return open.orElseGet(() -> add(turn, bedCase, hospital, turn.now));
  }

  private static Optional<BedOffer> open(BedCaseEntry bedCase, Place hospital) {
    return bedCase.offerTo(hospital.id()).filter(offer -> offer.stage() == BedOffer.Stage.OPEN);
  }

  static void checkCanReceive(PlanTurn turn, BedCaseEntry bedCase, Place hospital) {
    if (turn.plan.facilities().containsKey(hospital.id())) {
      Check.withStatus(turn.plan, "facility", hospital.id());
    }
    if (hospital.id().equals(bedCase.request().from().id())) {
      throw Refuse.invalid(
          RULE, "facility", hospital.name() + " is where the patient is. Name another.");
    }
    if (turn.ledger.closed(turn.plan, hospital.id())) {
      throw Refuse.against(RULE, hospital.name() + " is closed.");
    }
  }

  /** Withdraws the offers that are still open. */
  static void withdraw(PlanTurn turn, BedCaseEntry bedCase, String reason) {
    bedCase
        .openOffers()
        .forEach(offer -> bedCase.replace(offer.ended(BedOffer.Stage.WITHDRAWN, turn.now, reason)));
  }

  /** Withdraws the offer that was accepted, which tells that hospital to stop waiting. */
  static void release(PlanTurn turn, BedCaseEntry bedCase, String reason) {
    bedCase.offers.stream()
        .filter(offer -> offer.stage() == BedOffer.Stage.ACCEPTED)
        .forEach(offer -> bedCase.replace(offer.ended(BedOffer.Stage.WITHDRAWN, turn.now, reason)));
  }
}
