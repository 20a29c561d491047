package headroom.rules.view;

import headroom.rules.plan.DutyKind;
import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that a facility or a role owes. Exactly one of {@code facility} and {@code role} is
 * set.
 *
 * @param description what is asked, in plain words
 * @param about what it concerns, if not just its owner
 * @param questions what an answer may hold
 * @param answers by question code
 * @param closedBy the actor who completed or rejected it
 * @param rollCall the log, if it is a roll call; {@code facility} is then the host, if it has one
 */
public record Duty(
    String id,
    DutyKind code,
    String rule,
    String description,
    @Nullable String facility,
    @Nullable String role,
    @Nullable Subject about,
    Stage stage,
    Instant opened,
    @Nullable Instant due,
    boolean overdue,
    @Nullable Instant closed,
    @Nullable String closedBy,
    List<Question> questions,
    Map<String, String> answers,
    @Nullable RollCall rollCall) {

  /** Where a duty stands. One that is overdue is still open. */
  public enum Stage implements Coded {
    OPEN,
    COMPLETED,
    /** An approver, or whoever was to confirm, said no. */
    REJECTED,
    /** No longer needed. */
    CANCELLED,
    /** Never done, and now too late. */
    MISSED
  }

  /** One thing asked. The code of a {@code COUNT} question is a capacity figure's. */
  public record Question(String code, String text, Type type, boolean required) {}

  /** How an answer is written: {@code true} or {@code false}, a whole number, or any text. */
  public enum Type implements Coded {
    BOOLEAN,
    COUNT,
    TEXT
  }
}
