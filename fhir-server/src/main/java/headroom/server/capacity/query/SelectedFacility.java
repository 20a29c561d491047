package headroom.server.capacity.query;

import headroom.profiles.facility.FacilityCapabilities;
import headroom.rules.values.Position;
import headroom.terminology.EdStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A selected facility.
 *
 * @param expected whether it should be reporting: it is open, or was asked for by name
 * @param kilometres its distance, when the selection has a centre and the facility a position
 * @param status null for a facility in no plan, which has none
 */
record SelectedFacility(
    String id,
    String name,
    @Nullable String city,
    @Nullable String county,
    @Nullable String state,
    @Nullable Position position,
    @Nullable String plan,
    boolean expected,
    @Nullable Double kilometres,
    @Nullable Status status,
    FacilityCapabilities capabilities) {

  /**
   * What the facility declared, in its plan's code, and what crews must act on.
   *
   * @param assumed it has never given a status
   */
  record Status(String declared, EdStatus effective, Instant since, boolean assumed) {}
}
