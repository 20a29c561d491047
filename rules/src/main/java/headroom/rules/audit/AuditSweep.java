package headroom.rules.audit;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.scenario.ScenarioDraft;
import headroom.rules.values.Position;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks a plan for destinations over scenes, kinds of patient, wishes, statuses and modes. */
final class AuditSweep {
  /**
   * Scenes times EDs, to which the work is proportional. It keeps the audit of a whole state to
   * seconds.
   */
  private static final int EFFORT = 1000;

  private static final int FEWEST_SCENES = 4;

  /** Scenes along each side of the grid that covers the region. */
  private static final int GRID = 5;

  /** About 5 km, so that the grid reaches past the outermost EDs. */
  private static final double MARGIN_DEGREES = 0.05;

  /** How many EDs in a row fail a patient who is sent from one to the next. */
  private static final int DEPTH = 3;

  private final Plan plan;
  private final AuditSettings settings;
  private final Consumer<AuditProbe> answers;

  AuditSweep(Plan plan, Consumer<AuditProbe> answers) {
    this.plan = plan;
    this.settings = new AuditSettings(plan);
    this.answers = answers;
  }

  void run() {
    List<Position> scenes = scenes();
    List<PatientKind> kinds = PatientKind.all(plan);
    for (ScenarioDraft setting : settings.modes()) {
      List<ScenarioDraft> strained = settings.strained(setting);
      for (Position scene : scenes) {
        List<String> byDistance =
            plan.eds().stream()
                .sorted(Comparator.comparingDouble(ed -> scene.kilometresTo(ed.position())))
                .map(Facility::id)
                .toList();
        for (PatientKind kind : kinds) {
          sweep(setting, strained, scene, kind, byDistance);
        }
      }
    }
  }

  private void sweep(
      ScenarioDraft setting,
      List<ScenarioDraft> strained,
      Position scene,
      PatientKind kind,
      List<String> byDistance) {
    String farthest = byDistance.get(byDistance.size() - 1);
    String receiver = kind.transfer() ? farthest : null;
    AuditProbe usual = ask(setting, scene, kind, receiver);
    strained.forEach(other -> ask(other, scene, kind, receiver));
    if (!kind.transfer()) {
      ask(setting, scene, kind.worse(), byDistance.get(0));
      ask(setting, scene, kind, farthest);
    }
    if (usual.allOpen()) {
      settings.restrictive().forEach(status -> pursue(usual, status));
    }
  }

  /** Puts each ED that the patient is sent to in a status, and asks again. */
  private void pursue(AuditProbe first, Status status) {
    AuditProbe last = first;
    for (int depth = 0; depth < DEPTH && last.destination() != null; depth++) {
      ScenarioDraft next =
          settings.with(last.setting(), requireNonNull(last.destination()), status).orElse(null);
      if (next == null) {
        return;
      }
      AuditProbe again = ask(next, first.scene(), first.kind(), first.prefers());
      if (Objects.equals(again.destination(), last.destination())) {
        return;
      }
      last = again;
    }
  }

  private AuditProbe ask(
      ScenarioDraft setting, Position scene, PatientKind kind, @Nullable String prefers) {
    AuditProbe probe = AuditProbe.ask(setting, scene, kind, prefers);
    answers.accept(probe);
    return probe;
  }

  /** The door of each ED and a grid over them all, thinned evenly for a large plan. */
  private List<Position> scenes() {
    List<Position> doors = plan.eds().stream().map(Facility::position).toList();
    DoubleSummaryStatistics north =
        doors.stream().mapToDouble(Position::latitude).summaryStatistics();
    DoubleSummaryStatistics east =
        doors.stream().mapToDouble(Position::longitude).summaryStatistics();
    List<Position> scenes = new ArrayList<>(doors);
    for (int i = 0; i < GRID * GRID; i++) {
      scenes.add(new Position(along(north, i / GRID), along(east, i % GRID)));
    }
    int most = Math.min(scenes.size(), Math.max(FEWEST_SCENES, EFFORT / doors.size()));
    return IntStream.range(0, most)
        .mapToObj(i -> scenes.get(i * scenes.size() / most))
        .map(scene -> new Position(rounded(scene.latitude()), rounded(scene.longitude())))
        .filter(Position::onEarth)
        .toList();
  }

  private static double along(DoubleSummaryStatistics span, int step) {
    return span.getMin()
        - MARGIN_DEGREES
        + step * (span.getMax() - span.getMin() + 2 * MARGIN_DEGREES) / (GRID - 1);
  }

  /** As a scenario writes it. */
  private static double rounded(double degrees) {
    return Math.round(degrees * 10_000) / 10_000.0;
  }
}
