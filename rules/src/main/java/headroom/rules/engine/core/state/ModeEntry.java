package headroom.rules.engine.core.state;

import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.view.Activation;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A mode that is proposed or active. */
public final class ModeEntry extends StoredEntry {
  /** Keeps the stored state small through an event that runs for weeks. */
  private static final int LOG_LINES = 200;

  public String mode = "";
  public Activation.Stage stage = Activation.Stage.PROPOSED;
  public String incident = "";
  public @Nullable Instant proposed;
  public @Nullable Instant start;
  public @Nullable Instant end;
  public @Nullable Instant scheduledEnd;
  public @Nullable Instant nextSurvey;
  public @Nullable Instant surveyDecision;
  public String reason = "";
  public List<Activation.LogLine> log = List.of();

  /** Started by hand while its condition did not hold, so that condition does not end it. */
  public boolean unconditional;

  public boolean active() {
    return stage == Activation.Stage.ACTIVE;
  }

  public void log(Instant at, String text) {
    List<Activation.LogLine> kept = log.size() < LOG_LINES ? log : log.subList(1, log.size());
    log = Copies.added(kept, new Activation.LogLine(at, text));
  }

  public Activation view(Plan plan) {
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
