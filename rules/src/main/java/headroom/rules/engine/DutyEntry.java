package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.TaskCode;
import headroom.rules.view.Duty;
import headroom.rules.view.RollCall;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A duty that is open, or a survey answer that is yet to be counted. */
final class DutyEntry extends Entry {
  TaskCode code = TaskCode.STATUS_UPDATE;
  String rule = "";
  String description = "";
  @Nullable String facility;
  @Nullable String role;
  @Nullable Subject about;
  Duty.Stage stage = Duty.Stage.OPEN;
  Instant opened = Instant.EPOCH;
  @Nullable Instant due;
  boolean overdue;
  @Nullable Instant closed;
  @Nullable String closedBy;
  List<String> figures = List.of();
  Map<String, String> answers = Map.of();
  List<RollCall.Line> log = List.of();

  boolean open() {
    return stage == Duty.Stage.OPEN;
  }

  boolean owedBy(TaskCode kind, String owner) {
    return code == kind && owner.equals(facility);
  }

  Duty view() {
    RollCall rollCall =
        code == TaskCode.ROLL_CALL
            ? new RollCall(opened, requireNonNull(facility), figures, log)
            : null;
    return new Duty(
        id,
        code,
        rule,
        description,
        facility,
        role,
        about,
        stage,
        opened,
        due,
        overdue,
        closed,
        closedBy,
        Questions.of(this),
        answers,
        rollCall);
  }
}
