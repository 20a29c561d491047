package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Plan;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A transport request, with its mission, that is not finished. */
final class MissionEntry extends Entry {
  String requestedBy = "";
  @Nullable Move move;
  Mission.Stage stage = Mission.Stage.REQUESTED;
  Map<Mission.Stage, Instant> times = Map.of();
  @Nullable String unit;
  List<String> sharedWith = List.of();
  String reason = "";
  Mission.@Nullable Progress progress;
  boolean federal;

  /** Units whose use for it was turned down. */
  List<String> excluded = List.of();

  Move move() {
    return requireNonNull(move);
  }

  void stage(Mission.Stage next, Instant at) {
    stage = next;
    times = With.put(times, next, at);
  }

  Subject subject() {
    return new Subject(Subject.Kind.MISSION, id);
  }

  List<String> legalSteps() {
    return switch (stage) {
      case REQUESTED -> List.of("verify", "cancel");
      case WAITING -> List.of("assign-unit", "cancel");
      case AWAITING_APPROVAL -> List.of("approve", "reject", "assign-unit", "cancel");
      case ASSIGNMENT_PENDING -> List.of("dispatch", "assign-unit", "cancel");
      case ASSIGNED -> List.of("progress", "complete", "cancel");
      case COMPLETED, CANCELLED -> List.of();
    };
  }

  Mission view(Plan plan) {
    Move request = move();
    return new Mission(
        id,
        requestedBy,
        request,
        stage,
        times,
        unit,
        sharedWith,
        reason,
        progress,
        federal ? Mission.FEDERAL : request.from(),
        request.returnTrip() ? Forecasts.returnTeam(plan, request.from()) : null,
        legalSteps());
  }
}
