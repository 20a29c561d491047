package headroom.rules.audit;

import headroom.rules.engine.Views;
import headroom.rules.scenario.ScenarioDraft;
import headroom.rules.values.Position;
import headroom.rules.view.Assignment;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One question that an audit asked, and the plan's answer. */
record AuditProbe(
    ScenarioDraft setting,
    Position scene,
    PatientKind kind,
    @Nullable String prefers,
    Assignment answer) {

  static AuditProbe ask(
      ScenarioDraft setting, Position scene, PatientKind kind, @Nullable String prefers) {
    return new AuditProbe(
        setting,
        scene,
        kind,
        prefers,
        Views.destination(setting.plan(), setting.state(), kind.patient(prefers), scene, Map.of()));
  }

  @Nullable String destination() {
    return answer.destination() == null ? null : answer.destination().facility();
  }

  boolean allOpen() {
    return setting.steps().isEmpty();
  }

  FloorCheck check() {
    return new FloorCheck(setting.plan(), setting.state(), kind.patient(prefers), scene);
  }

  /** A scenario that passes for as long as the plan gives this answer. */
  String scenario(String name) {
    return setting.yaml(
        name,
        List.of(
            String.format(
                Locale.ROOT,
                "assign: {scene: [%.4f, %.4f], %s}",
                scene.latitude(),
                scene.longitude(),
                kind.yaml(prefers)),
            "expect: {assignment: {destination: "
                + Objects.requireNonNullElse(destination(), "none")
                + "}}"));
  }
}
