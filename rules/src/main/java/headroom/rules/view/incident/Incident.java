package headroom.rules.view.incident;

import headroom.rules.values.Position;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A mass-casualty incident, with the standing of every ED in it.
 *
 * @param needs what its immediate casualties are taken to have
 * @param expected the first estimate of its casualties
 * @param lapsed it ended because nothing was heard of it
 * @param atScene the casualties who are still there
 */
public record Incident(
    String id,
    String name,
    Position scene,
    boolean drill,
    List<String> needs,
    @Nullable Integer expected,
    String openedBy,
    Instant opened,
    @Nullable Instant closed,
    boolean lapsed,
    Map<Triage, Integer> atScene,
    List<Ed> eds) {

  /** The rule of all that a real incident does. */
  public static final String RULE = "incidents";

  /** The rule of all that a drill does, by which reports and tallies leave it out. */
  public static final String DRILL_RULE = "incidents.drill";

  /**
   * One ED, nearest first.
   *
   * @param poll the id of the duty that asks for its capacity
   * @param answered when it last gave it; absent while it is silent
   */
  public record Ed(
      String facility,
      int minutes,
      boolean closed,
      @Nullable String poll,
      @Nullable Instant answered,
      Map<Triage, Load> loads) {}

  /**
   * One triage category at one ED.
   *
   * @param capacity as last answered; absent, like {@code remaining}, while the ED is silent
   * @param remaining what is left of it after the casualties of every real incident, or of this
   *     drill; negative when over capacity
   * @param arrived walk-ins included
   */
  public record Load(
      @Nullable Integer capacity,
      @Nullable Integer remaining,
      int enRoute,
      int arrived,
      int walkIns) {}
}
