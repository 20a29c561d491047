package headroom.rules.engine;

import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.view.Activation;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A mode that is proposed or active. */
final class ModeEntry extends Entry {
  /** Keeps the stored state small through an event that runs for weeks. */
  private static final int LOG_LINES = 200;

  String mode = "";
  Activation.Stage stage = Activation.Stage.PROPOSED;
  String incident = "";
  @Nullable Instant proposed;
  @Nullable Instant start;
  @Nullable Instant end;
  @Nullable Instant scheduledEnd;
  @Nullable Instant nextSurvey;
  @Nullable Instant surveyDecision;
  String reason = "";
  List<Activation.LogLine> log = List.of();

  /** Started by hand while its condition did not hold, so that condition does not end it. */
  boolean unconditional;

  boolean active() {
    return stage == Activation.Stage.ACTIVE;
  }

  void log(Instant at, String text) {
    List<Activation.LogLine> kept = log.size() < LOG_LINES ? log : log.subList(1, log.size());
    log = With.added(kept, new Activation.LogLine(at, text));
  }

  Activation view(Plan plan) {
    Mode rule = plan.mode(mode);
    return new Activation(
        id,
        mode,
        rule.display(),
        stage,
        incident,
        rule.overrides().appliesTo().ids(),
        proposed,
        start,
        end,
        scheduledEnd,
        nextSurvey,
        surveyDecision,
        reason,
        log);
  }
}
