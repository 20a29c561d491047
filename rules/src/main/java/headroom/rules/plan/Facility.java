package headroom.rules.plan;

import headroom.rules.values.Coded;
import headroom.rules.values.Position;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A place that takes part in a plan.
 *
 * @param approximate the position is that of the town or block, not the building
 * @param sample made up, because the policy names no facilities
 * @param identifiers values by kind: {@code ccn}, {@code npi}, {@code nhsn}. Campuses may share
 *     one.
 * @param groups ids of the groups it belongs to
 * @param capabilities what it can treat, with all that those include
 * @param assumed those of its capabilities for which the plan's author had no source
 * @param ratio its slots in each round of a rotation; 0 if it is outside the rotation
 * @param takes whom it can treat at all
 * @param suits whom it is chosen for without being asked for
 */
public record Facility(
    String id,
    String name,
    Kind kind,
    Position position,
    boolean approximate,
    boolean sample,
    @Nullable String city,
    @Nullable String state,
    Map<String, String> identifiers,
    List<String> tags,
    List<String> groups,
    List<String> capabilities,
    List<String> assumed,
    int ratio,
    PatientClass takes,
    PatientClass suits) {

  /** What part a facility plays. */
  public enum Kind implements Coded {
    /** Has a status and receives ambulances. */
    ED,
    /** Has a status, and sends or receives arranged moves only: a shelter, say. */
    SITE,
    /** Has no status; answers roll calls and gets notices: a control centre, say. */
    STATION
  }

  public boolean isEd() {
    return kind == Kind.ED;
  }

  public boolean hasStatus() {
    return kind != Kind.STATION;
  }

  public boolean can(String capability) {
    return capabilities.contains(capability);
  }
}
