package headroom.rules.engine;

import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.view.Run;
import headroom.rules.view.Subject;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A run that is not finished. */
final class RunEntry extends Entry {
  /** Longer than any real run with its offload; a run silent for this long has been abandoned. */
  static final Duration LAPSE = Duration.ofHours(12);

  String requestedBy = "";
  Patient patient = Patient.STABLE;
  @Nullable Scene scene;
  Run.Step step = Run.Step.OFFERED;
  Map<Run.Step, Instant> times = Map.of();
  Instant lapses = Instant.EPOCH;
  @Nullable Offer offer;
  @Nullable String reached;
  @Nullable Instant acknowledged;
  boolean refusalForm;
  @Nullable Slot slot;
  List<Run.Decline> declines = List.of();

  /** EDs that the crew declined or an approver turned down. */
  List<String> excluded = List.of();

  /** The slot that a run has used. */
  record Slot(String rotation, String facility) {}

  void step(Run.Step next, Instant at) {
    step = next;
    times = With.put(times, next, at);
  }

  boolean underWay() {
    return step == Run.Step.OFFERED || step == Run.Step.ACCEPTED || step == Run.Step.EN_ROUTE;
  }

  @Nullable String destination() {
    return offer == null ? null : offer.destination();
  }

  Subject subject() {
    return new Subject(Subject.Kind.RUN, id);
  }

  List<String> legalSteps() {
    if (!underWay()) {
      return step == Run.Step.ARRIVED ? List.of("transfer-care", "cancel") : List.of();
    }
    List<String> steps = new ArrayList<>();
    if (destination() != null) {
      if (step == Run.Step.OFFERED) {
        steps.add("accept");
      }
      if (step != Run.Step.EN_ROUTE) {
        steps.add("depart");
      }
      steps.addAll(List.of("decline", "acknowledge"));
    }
    steps.addAll(List.of("arrive", "override", "refusal-form", "cancel"));
    return List.copyOf(steps);
  }

  Run view(Plan plan) {
    return new Run(
        id,
        requestedBy,
        patient,
        scene == null ? null : scene.position(),
        step,
        times,
        offer == null || scene == null ? null : offer.view(plan, scene, refusalForm),
        reached,
        acknowledged,
        refusalForm,
        slot != null,
        declines,
        legalSteps());
  }
}
