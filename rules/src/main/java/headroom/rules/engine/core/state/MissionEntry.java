package headroom.rules.engine.core.state;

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
public final class MissionEntry extends StoredEntry {
  public String requestedBy = "";
  public @Nullable Move move;
  public Mission.Stage stage = Mission.Stage.REQUESTED;
  public Map<Mission.Stage, Instant> times = Map.of();
  public @Nullable String unit;
  public List<String> sharedWith = List.of();
  public String reason = "";
  public Mission.@Nullable Progress progress;
  public boolean federal;

  /** Units whose use for it was turned down. */
  public List<String> excluded = List.of();

  public Move move() {
    return requireNonNull(move);
  }

  public void stage(Mission.Stage next, Instant at) {
    stage = next;
    times = Copies.put(times, next, at);
  }

  public Subject subject() {
    return new Subject(Subject.Kind.MISSION, id);
  }

  public List<String> legalSteps() {
    return switch (stage) {
      case REQUESTED -> List.of("verify", "cancel");
      case WAITING -> List.of("assign-unit", "cancel");
      case AWAITING_APPROVAL -> List.of("approve", "reject", "assign-unit", "cancel");
      case ASSIGNMENT_PENDING -> List.of("dispatch", "assign-unit", "cancel");
      case ASSIGNED -> List.of("progress", "complete", "cancel");
      case COMPLETED, CANCELLED -> List.of();
    };
  }

  public Mission view(Plan plan) {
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
        request.returnTrip() ? plan.returnTeam(request.from()) : null,
        legalSteps());
  }
}
