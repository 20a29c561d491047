package headroom.rules.engine.core.state;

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
public final class RunEntry extends StoredEntry {
  /** Longer than any real run with its offload; a run silent for this long has been abandoned. */
  public static final Duration LAPSE = Duration.ofHours(12);

  public String requestedBy = "";
  public Patient patient = Patient.STABLE;
  public @Nullable Scene scene;
  public Run.Step step = Run.Step.OFFERED;
  public Map<Run.Step, Instant> times = Map.of();
  public Instant lapses = Instant.EPOCH;
  public @Nullable Offer offer;
  public @Nullable String reached;
  public @Nullable Instant acknowledged;
  public boolean refusalForm;
  public @Nullable Slot slot;
  public List<Run.Decline> declines = List.of();

  /** EDs that the crew declined or an approver turned down. */
  public List<String> excluded = List.of();

  /** For a transfer, the ED that accepted it last. */
  public @Nullable String receiver;

  /** The ED to go to, against the advice of a consultation, if the patient signs a refusal form. */
  public @Nullable String onceSigned;

  /** The slot that a run has used. */
  public record Slot(String rotation, String facility) {}

  public void step(Run.Step next, Instant at) {
    step = next;
    times = Copies.put(times, next, at);
  }

  public boolean underWay() {
    return step == Run.Step.OFFERED || step == Run.Step.ACCEPTED || step == Run.Step.EN_ROUTE;
  }

  public @Nullable String destination() {
    return offer == null ? null : offer.destination();
  }

  public Subject subject() {
    return new Subject(Subject.Kind.RUN, id);
  }

  public List<String> legalSteps() {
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

  public Run view(Plan plan) {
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
