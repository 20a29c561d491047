package headroom.server.movement.crew;

import com.fasterxml.jackson.annotation.JsonInclude;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a crew is told of its mission.
 *
 * @param patients all on the vehicle, with those of other requests that share a bus
 * @param careLevel the highest that any of them needs
 * @param nextSteps what the link may do now
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record CrewBriefing(
    String mission,
    String unit,
    String stage,
    @Nullable String progress,
    Place from,
    Place to,
    int patients,
    String careLevel,
    List<String> notes,
    List<String> nextSteps,
    String expires) {
  private static final Set<String> CREW_STEPS = Set.of("progress", "complete");

  /** One end of the trip. */
  record Place(String id, String name, double latitude, double longitude) {
    static Place of(Facility facility) {
      return new Place(
          facility.id(),
          facility.name(),
          facility.position().latitude(),
          facility.position().longitude());
    }
  }

  /** {@code aboard} is the mission's own request and those that share its vehicle. */
  static CrewBriefing of(
      Plan plan, Mission mission, List<Move> aboard, String unit, Instant expires) {
    return new CrewBriefing(
        mission.id(),
        unit,
        mission.stage().code(),
        mission.progress() == null ? null : mission.progress().code(),
        Place.of(plan.facility(mission.request().from())),
        Place.of(plan.facility(mission.request().to())),
        aboard.stream().mapToInt(Move::patients).sum(),
        Collections.max(aboard.stream().map(Move::level).toList()).code(),
        aboard.stream().flatMap(move -> Stream.ofNullable(move.note())).toList(),
        mission.legalSteps().stream().filter(CREW_STEPS::contains).toList(),
        expires.toString());
  }
}
