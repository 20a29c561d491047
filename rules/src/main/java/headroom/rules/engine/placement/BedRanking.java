package headroom.rules.engine.placement;

import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.destination.EdAdvisor;
import headroom.rules.plan.Capability;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.values.Words;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedOffer;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Hospital;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the hospitals that can treat a patient. Those with a free bed come first, then those with
 * no count, then the full. Within each, the drive decides, lengthened by a hospital's share of
 * recent placements and by its having few beds.
 */
public final class BedRanking {
  /** A day's drive there and back. Further hospitals are reached by naming them. */
  public static final int RANGE_KM = 600;

  /** A hospital that took every recent patient ranks as if it were this much further away. */
  private static final double SHARE_MINUTES = 90;

  /** A share of fewer placements than this is chance, and weighs as one of this many. */
  private static final int FEW_PLACEMENTS = 10;

  /** A last bed may be gone by now: it costs this much, and each of two costs half. */
  private static final double LAST_BED_MINUTES = 20;

  private static final String INPATIENT = "inpatient";

  private final Plan plan;
  private final PlanLedger ledger;
  private final Map<String, Hospital> hospitals = new LinkedHashMap<>();

  public BedRanking(Plan plan, PlanLedger ledger, List<Hospital> known) {
    this.plan = plan;
    this.ledger = ledger;
    known.forEach(hospital -> hospitals.put(hospital.place().id(), hospital));
    for (Facility own : plan.facilities().values()) {
      Hospital told = hospitals.remove(own.id());
      if (own.hasStatus() && !ledger.closed(plan, own.id())) {
        hospitals.put(
            own.id(),
            new Hospital(
                Place.of(own),
                own.capabilities(),
                told == null ? Map.of() : told.beds(),
                told == null ? List.of() : told.taken()));
      }
    }
  }

  /** Counts one more patient against a hospital, as if it had accepted. */
  void assume(String hospital, String bed) {
    hospitals.computeIfPresent(
        hospital,
        (id, was) ->
            new Hospital(
                was.place(),
                was.capabilities(),
                was.beds(),
                Copies.added(was.taken(), new Hospital.Taken(bed, null))));
  }

  /**
   * A hospital at which something that the patient needs has failed goes last, and before it one
   * that has declined or let an offer lapse. One that was asked for goes first, unless it is full.
   */
  public List<BedCandidate> rank(BedRequest request, List<BedOffer> offers) {
    PatientProfile patient = PatientProfile.of(plan, request.patient());
    List<Hospital> fit =
        hospitals.values().stream()
            .filter(hospital -> isOption(hospital, request, patient))
            .toList();
    Map<String, String> failures = new HashMap<>();
    fit.forEach(
        hospital ->
            failure(plan, ledger, request, hospital.place())
                .ifPresent(words -> failures.put(hospital.place().id(), " " + words)));
    Predicate<Hospital> failed = hospital -> failures.containsKey(hospital.place().id());
    List<String> required = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    Set<String> stopgaps = new HashSet<>();
    for (List<String> ladder : ladders(patient)) {
      List<Hospital> among = Copies.removed(fit, failed);
      Optional<String> best =
          ladder.stream()
              .filter(
                  capability ->
                      among.stream()
                          .anyMatch(hospital -> hospital.capabilities().contains(capability)))
              .findFirst();
      if (best.isPresent()) {
        required.add(plan.capabilityWords(best.get()));
        List<String> asGood = ladder.subList(0, ladder.indexOf(best.get()) + 1);
        fit =
            Copies.removed(fit, hospital -> Collections.disjoint(hospital.capabilities(), asGood));
      } else {
        List<Hospital> without =
            fit.stream()
                .filter(hospital -> Collections.disjoint(hospital.capabilities(), ladder))
                .toList();
        if (without.size() < fit.size()) {
          without.forEach(hospital -> stopgaps.add(hospital.place().id()));
        }
      }
      if (!best.equals(Optional.of(ladder.get(0)))) {
        lacking.add(plan.capabilityWords(ladder.get(0)));
      }
    }
    String fitness =
        (required.isEmpty() ? "" : " Has " + Words.all(required.stream().distinct().toList()) + ".")
            + (lacking.isEmpty()
                ? ""
                : " No candidate is known to have "
                    + Words.any(lacking.stream().distinct().toList())
                    + (failures.isEmpty() ? "." : " in working order."));
    Map<String, BedOffer> asked = new HashMap<>();
    offers.forEach(offer -> asked.put(offer.hospital().id(), offer));
    int placements =
        hospitals.values().stream().mapToInt(hospital -> hospital.taken().size()).sum();
    return fit.stream()
        .map(
            hospital ->
                candidate(
                    hospital,
                    request,
                    placements,
                    failed.test(hospital),
                    stopgaps.contains(hospital.place().id()),
                    failures.getOrDefault(hospital.place().id(), fitness)
                        + remarks(
                            hospital.place().id(), request, asked.get(hospital.place().id()))))
        .sorted(
            Comparator.comparing(BedCandidate::outOfOrder)
                .thenComparing(
                    one ->
                        asked.containsKey(one.place().id()) && asked.get(one.place().id()).passed())
                .thenComparing(
                    one ->
                        !one.place().id().equals(request.prefers())
                            || one.beds() == BedCandidate.Beds.FULL)
                .thenComparing(BedCandidate::beds)
                .thenComparingDouble(one -> cost(one, placements)))
        .toList();
  }

  /**
   * Why a hospital is out of order for a patient, if it is. Of one outside the plan, nothing is
   * known.
   */
  static Optional<String> failure(
      Plan plan, PlanLedger ledger, BedRequest request, Place hospital) {
    return Optional.ofNullable(plan.facilities().get(hospital.id()))
        .filter(Facility::isEd)
        .flatMap(ed -> new EdAdvisor(plan, ledger, request.patient()).failure(ed));
  }

  /** What each need calls for, best first; and then what any child does. */
  private List<List<String>> ladders(PatientProfile patient) {
    return Stream.concat(
            patient.needs().stream()
                .map(need -> plan.need(need).callsFor(patient.child()))
                .filter(ladder -> !ladder.isEmpty()),
            patient.child() ? Stream.of(List.of(Capability.PEDIATRICS)) : Stream.empty())
        .toList();
  }

  private boolean isOption(Hospital hospital, BedRequest request, PatientProfile patient) {
    Place place = hospital.place();
    Double kilometres = kilometres(request.from(), place);
    if (place.id().equals(request.from().id())
        || (kilometres != null && kilometres > RANGE_KM && !place.id().equals(request.prefers()))) {
      return false;
    }
    Facility own = plan.facilities().get(place.id());
    var subject = new PatientClass.Case(patient, place.id(), false);
    // An ED that suits nobody unasked is a general one for those who ask.
    if (own != null
        && own.isEd()
        && (!own.takes().include(subject)
            || !(own.suits().include(subject)
                || (own.suits().anyOf().isEmpty() && place.id().equals(request.prefers()))))) {
      return false;
    }
    Hospital.Count count = hospital.beds().get(request.bed());
    String wanted = request.bed().equals(BedRequest.ED_BED) ? Capability.EMERGENCY : INPATIENT;
    // Where nobody has said which hospitals have wards, any may. The plan's word beats a stray
    // count.
    if (own != null) {
      return own.isEd()
          ? wanted.equals(Capability.EMERGENCY)
              || own.can(wanted)
              || plan.eds().stream().noneMatch(ed -> ed.can(wanted))
          : count != null;
    }
    return hospital.capabilities().isEmpty()
        || hospital.capabilities().contains(wanted)
        || (count != null && count.value() > 0);
  }

  private BedCandidate candidate(
      Hospital hospital,
      BedRequest request,
      int placements,
      boolean outOfOrder,
      boolean stopgap,
      String remarks) {
    Place place = hospital.place();
    Hospital.Count count = hospital.beds().get(request.bed());
    int held = hospital.held(request.bed());
    int recent = hospital.taken().size();
    Integer minutes = place.minutesFrom(plan, request.from().position());
    int share = placements == 0 ? 0 : Math.round(100f * recent / placements);
    String beds =
        count == null
            ? "Free beds unknown" + (held == 0 ? "" : "; " + held + " held for other patients")
            : (count.value() > held ? Words.count(count.value() - held, "free bed") : "No free bed")
                + (held == 0
                    ? ""
                    : " (" + count.value() + " reported, " + held + " held for other patients)");
    return new BedCandidate(
        place,
        count,
        held,
        kilometres(request.from(), place),
        minutes,
        recent,
        share,
        outOfOrder,
        stopgap,
        beds
            + ". "
            + (minutes == null
                ? "Distance unknown"
                : "About " + Words.duration(Duration.ofMinutes(minutes)) + " by road")
            + ". "
            + (recent == 0
                ? "No recent placement."
                : Words.count(recent, "recent placement") + ", " + share + "% of all.")
            + remarks);
  }

  private String remarks(String hospital, BedRequest request, @Nullable BedOffer offer) {
    SiteEntry site = ledger.sites.get(hospital);
    Status status = site == null ? null : plan.status(site.whole().status());
    return (hospital.equals(request.prefers()) ? " Asked for." : "")
        + (status == null || status.effective() == EffectiveStatus.OPEN
            ? ""
            : " Its ED shows " + status.display() + ".")
        + (offer == null
            ? ""
            : switch (offer.stage()) {
              case OPEN -> " It has an open offer.";
              case ACCEPTED -> " It has accepted.";
              case DECLINED ->
                  " It declined: " + Words.sentence(Objects.toString(offer.words(), ""));
              case LAPSED -> " It let an offer lapse.";
              case WITHDRAWN -> "";
            });
  }

  private double cost(BedCandidate one, int placements) {
    Integer free = one.free();
    return (one.minutes() == null ? plan.destinations().travel().minutes(RANGE_KM) : one.minutes())
        + SHARE_MINUTES * one.recent() / Math.max(placements, FEW_PLACEMENTS)
        + (free == null || free == 0 ? 0 : LAST_BED_MINUTES / free);
  }

  private static @Nullable Double kilometres(Place from, Place to) {
    return from.position() == null || to.position() == null
        ? null
        : (Double) from.position().kilometresTo(to.position());
  }
}
