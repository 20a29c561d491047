package headroom.rules.engine.placement;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.state.BedCaseEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.transport.FleetPlan;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import headroom.rules.view.placement.Hospital;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Spreads a hospital's patients over other hospitals and over vehicles. */
public final class Evacuations {
  /** A large hospital's census. A larger one is planned ward by ward. */
  public static final int PATIENT_LIMIT = 500;

  /** As many as a hospital that has given no count can be asked to find room for. */
  private static final int UNCOUNTED_LIMIT = 5;

  /** A hospital needs longer to answer for a ward than for one patient. */
  private static final Duration SHORTEST_OFFER = Duration.ofHours(1);

  private Evacuations() {}

  /** The sickest choose first, and each choice counts against that hospital for the next. */
  public static List<Evacuee> propose(
      Plan plan, PlanLedger ledger, List<BedRequest> given, List<Hospital> hospitals) {
    List<BedRequest> patients = check(plan, ledger, given);
    BedRanking ranking = new BedRanking(plan, ledger, hospitals);
    // Another evacuation's offers are as good as promised.
    ledger.bedCases.values().stream()
        .filter(other -> other.evacuation != null)
        .forEach(
            other ->
                other
                    .openOffers()
                    .forEach(
                        offer -> ranking.assume(offer.hospital().id(), other.request().bed())));
    Map<Integer, BedCandidate> chosen = new HashMap<>();
    Map<Integer, Move> moves = new TreeMap<>();
    Map<String, Integer> uncounted = new HashMap<>();
    Comparator<BedRequest> sickest =
        Comparator.comparing(BedRequest::priority)
            .thenComparing(BedRequest::level)
            .thenComparingInt(
                patient ->
                    patient.needs().size()
                        + (PatientProfile.of(plan, patient.patient()).child() ? 1 : 0))
            .reversed();
    for (int index :
        IntStream.range(0, patients.size())
            .boxed()
            .sorted(Comparator.comparing(patients::get, sickest))
            .toList()) {
      BedRequest patient = patients.get(index);
      ranking.rank(patient, List.of()).stream()
          .filter(BedCandidate::suits)
          .filter(
              one ->
                  one.beds() == BedCandidate.Beds.FREE
                      || (one.beds() == BedCandidate.Beds.UNKNOWN
                          && uncounted.getOrDefault(one.place().id(), 0) < UNCOUNTED_LIMIT))
          .findFirst()
          .ifPresent(
              best -> {
                chosen.put(index, best);
                moves.put(index, patient.moveTo(plan, best.place()));
                ranking.assume(best.place().id(), patient.bed());
                uncounted.merge(best.place().id(), best.count() == null ? 1 : 0, Integer::sum);
              });
    }
    Map<Integer, String> units = FleetPlan.propose(plan, ledger, moves);
    return IntStream.range(0, patients.size())
        .mapToObj(
            index -> {
              BedCandidate best = chosen.get(index);
              return best == null
                  ? new Evacuee(
                      patients.get(index),
                      null,
                      null,
                      "No hospital that can treat this patient has a bed left.")
                  : new Evacuee(patients.get(index), best.place(), units.get(index), best.reason());
            })
        .toList();
  }

  public static void confirm(PlanTurn turn, PlacementCommand.Evacuate command) {
    Check.role(command.actor(), BedCases.COORDINATOR, BedCases.RULE, "confirm an evacuation");
    List<BedRequest> patients =
        check(turn.plan, turn.ledger, command.evacuees().stream().map(Evacuee::request).toList());
    Duration time = Collections.max(List.of(SHORTEST_OFFER, turn.plan.placement().offerLapses()));
    Set<String> closed = new TreeSet<>();
    for (int i = 0; i < patients.size(); i++) {
      Evacuee evacuee = command.evacuees().get(i);
      Place hospital = evacuee.hospital();
      String id = PlacementCommand.Evacuate.caseId(command.id(), i + 1);
      if (turn.ledger.bedCases.containsKey(id)) {
        throw Refuse.illegal(BedCases.RULE, "This evacuation is already confirmed.", List.of());
      }
      BedCaseEntry bedCase = BedCases.open(turn, id, command.actor().id(), patients.get(i));
      bedCase.evacuation = command.id();
      bedCase.plannedUnit = evacuee.unit();
      bedCase.verified = true;
      if (hospital != null && !turn.ledger.closed(turn.plan, hospital.id())) {
        BedOffers.checkCanReceive(turn, bedCase, hospital);
        BedOffers.ask(turn, bedCase, List.of(hospital), time);
      } else {
        Stream.ofNullable(hospital).map(Place::name).forEach(closed::add);
        BedCases.stage(
            turn,
            bedCase,
            BedCase.Stage.SEARCHING,
            "The evacuation has no hospital for this patient.");
      }
    }
    closed.forEach(name -> turn.warnings.add(name + " has closed, so its patients have no offer."));
  }

  private static List<BedRequest> check(Plan plan, PlanLedger ledger, List<BedRequest> patients) {
    if (patients.isEmpty() || patients.size() > PATIENT_LIMIT) {
      throw Refuse.invalid("patient", "List 1 to " + PATIENT_LIMIT + " patients.");
    }
    List<BedRequest> checked = new ArrayList<>();
    Set<String> tags = new HashSet<>();
    for (BedRequest patient : patients) {
      try {
        BedRequest request = BedCases.check(plan, patient);
        BedCases.checkNotSought(ledger, request);
        if (!tags.add(Check.required(BedCases.RULE, "tag", request.tag()))) {
          throw Refuse.invalid("tag", "Tag " + request.tag() + " is listed twice.");
        }
        checked.add(request);
      } catch (RefusedException refused) {
        throw Refuse.invalid(
            Objects.toString(refused.refusal().field(), "patient"),
            "Patient " + (checked.size() + 1) + " of the list: " + refused.refusal().message());
      }
    }
    return checked;
  }
}
