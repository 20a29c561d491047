package headroom.rules.view.placement;

import headroom.rules.values.Coded;
import headroom.rules.view.Place;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One hospital's being asked to take a patient.
 *
 * @param number its place among the offers of its case, from 1
 * @param words the accepting clinician, or why it was declined or withdrawn
 */
public record BedOffer(
    int number,
    Place hospital,
    Instant made,
    Instant lapses,
    Stage stage,
    @Nullable Instant ended,
    @Nullable String words) {
  /** An offer's life. */
  public enum Stage implements Coded {
    OPEN,
    ACCEPTED,
    DECLINED,
    LAPSED,
    WITHDRAWN
  }

  public BedOffer ended(Stage how, Instant at, @Nullable String said) {
    return new BedOffer(number, hospital, made, lapses, how, at, said);
  }

  /** Whether the hospital has had its chance and not taken it. */
  public boolean passed() {
    return stage == Stage.DECLINED || stage == Stage.LAPSED;
  }
}
