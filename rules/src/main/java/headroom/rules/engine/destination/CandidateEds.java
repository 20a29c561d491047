package headroom.rules.engine.destination;

import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.Scene;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Verdict;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every ED of a plan as it stands for one patient at one scene, nearest first. */
final class CandidateEds {
  /** With the destination, as many EDs as can be read out over the radio. */
  private static final int ALTERNATIVES = 3;

  private final List<Candidate> eds;

  /**
   * One ED.
   *
   * @param takes whether it can treat the patient at all
   * @param suits whether it is also chosen for such a patient unasked
   * @param excluded whether it was turned down for this run, or is the one that a transfer leaves
   */
  record Candidate(
      Facility ed,
      double minutes,
      EdAdvisor.Judgement judgement,
      boolean closed,
      boolean takes,
      boolean suits,
      boolean excluded) {
    String id() {
      return ed.id();
    }

    Verdict verdict() {
      return judgement.advice().verdict();
    }

    String advice() {
      return judgement.advice().reason();
    }
  }

  CandidateEds(
      Plan plan, PlanLedger ledger, EdAdvisor advisor, Scene scene, Predicate<Facility> excluded) {
    eds =
        plan.eds().stream()
            .map(
                ed ->
                    new Candidate(
                        ed,
                        scene.minutesTo(plan, ed),
                        advisor.judge(ed),
                        ledger.site(ed.id()).closed(plan),
                        advisor.is(ed.takes(), ed.id()),
                        advisor.is(ed.takes(), ed.id()) && advisor.is(ed.suits(), ed.id()),
                        excluded.test(ed)))
            .sorted(Comparator.comparingDouble(Candidate::minutes))
            .toList();
  }

  @Nullable Candidate nearest(Predicate<Candidate> test) {
    return eds.stream().filter(test).findFirst().orElse(null);
  }

  /** The suitable EDs that accept the patient. */
  List<Candidate> accepting() {
    return eds.stream()
        .filter(ed -> ed.suits() && ed.verdict() == Verdict.ACCEPT && !ed.excluded())
        .toList();
  }

  /** The EDs that are not closed: nearest first, but the unfit and the declined last. */
  Stream<Candidate> fallbacks() {
    return eds.stream()
        .filter(ed -> !ed.closed())
        .sorted(
            Comparator.comparing((Candidate ed) -> !ed.takes())
                .thenComparing(Candidate::excluded)
                .thenComparing(ed -> !ed.suits()));
  }

  /** Where else the crew could go: the best of those given, and then the fallbacks. */
  List<String> alternatives(List<Candidate> best, @Nullable String destination) {
    return Stream.concat(best.stream(), fallbacks().filter(ed -> ed.takes() && !ed.excluded()))
        .map(Candidate::id)
        .filter(id -> !id.equals(destination))
        .distinct()
        .limit(ALTERNATIVES)
        .toList();
  }

  /** The verdicts of those named EDs that do not simply accept. */
  Map<String, Verdict> reservations(Predicate<String> named) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    eds.stream()
        .filter(ed -> ed.verdict() != Verdict.ACCEPT && named.test(ed.id()))
        .forEach(ed -> verdicts.put(ed.id(), ed.verdict()));
    return verdicts;
  }

  /** Whether the ED is among the few nearest that can treat the patient. */
  boolean amongNearest(int few, @Nullable String id) {
    return eds.stream().filter(Candidate::takes).limit(few).anyMatch(ed -> ed.id().equals(id));
  }
}
