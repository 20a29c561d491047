package headroom.server.movement.crew;

import com.fasterxml.jackson.annotation.JsonInclude;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
    Stop from,
    Stop to,
    int patients,
    String careLevel,
    List<String> notes,
    List<String> nextSteps,
    String expires) {
  private static final Set<String> CREW_STEPS = Set.of("progress", "complete");

  /** One end of the trip. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Stop(
      String id,
      String name,
      @Nullable Double latitude,
      @Nullable Double longitude,
      @Nullable String phone) {
    static Stop of(Place place, Function<String, Optional<String>> phones) {
      Position position = place.position();
      return new Stop(
          place.id(),
          place.name(),
          position == null ? null : position.latitude(),
          position == null ? null : position.longitude(),
          phones.apply(place.id()).orElse(null));
    }
  }

  /** {@code aboard} is the mission's own request and those that share its vehicle. */
  static CrewBriefing of(
      Plan plan,
      Mission mission,
      List<Move> aboard,
      String unit,
      Instant expires,
      Function<String, Optional<String>> phones) {
    return new CrewBriefing(
        mission.id(),
        unit,
        mission.stage().code(),
        mission.progress() == null ? null : mission.progress().code(),
        Stop.of(mission.request().place(plan, mission.request().from()), phones),
        Stop.of(mission.request().place(plan, mission.request().to()), phones),
        aboard.stream().mapToInt(Move::patients).sum(),
        Collections.max(aboard.stream().map(Move::level).toList()).code(),
        Stream.concat(
                Stream.ofNullable(mission.strandedOn())
                    .map(
                        broken ->
                            "Do not go to the pickup: the patient is on the road, on unit "
                                + broken
                                + ". Ask the coordinator where it stands."),
                aboard.stream()
                    .flatMap(
                        move ->
                            Stream.concat(
                                Stream.ofNullable(move.tag()).map(tag -> "Tag " + tag),
                                Stream.ofNullable(move.note()))))
            .toList(),
        mission.legalSteps().stream().filter(CREW_STEPS::contains).toList(),
        expires.toString());
  }
}
