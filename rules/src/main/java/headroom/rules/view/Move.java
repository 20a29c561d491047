package headroom.rules.view;

import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request to move patients from one facility to another.
 *
 * @param patients how many are to go, and so the seats needed
 * @param withinMinutes how soon a unit must be able to reach the origin
 * @param returnTrip a repatriation
 * @param federal a federal declaration covers this move, whatever the plan's modes
 * @param pickupAt when the patients will be ready, if not now
 * @param tag the number that a single patient wears
 * @param outside those of its two ends that are not in the plan
 */
public record Move(
    String from,
    String to,
    int patients,
    CareLevel level,
    int withinMinutes,
    boolean returnTrip,
    boolean federal,
    @Nullable String note,
    Priority priority,
    @Nullable Instant pickupAt,
    @Nullable String tag,
    List<Place> outside) {
  /** FHIR's priorities of a request, lowest first. */
  public enum Priority implements Coded {
    ROUTINE,
    URGENT,
    ASAP,
    STAT
  }

  public Move {
    priority =
        Objects.requireNonNullElse(priority, Priority.ROUTINE); // The first release stored none.
  }

  /** One of its two ends. */
  public Place place(Plan plan, String id) {
    Facility facility = plan.facilities().get(id);
    return facility != null
        ? Place.of(facility)
        : outside.stream()
            .filter(place -> place.id().equals(id))
            .findFirst()
            .orElse(new Place(id, id, null));
  }

  public boolean isOutside(String id) {
    return outside.stream().anyMatch(place -> place.id().equals(id));
  }

  public boolean sameRoute(Move other) {
    return from.equals(other.from) && to.equals(other.to);
  }

  public Move withPatients(int count) {
    return new Move(
        from,
        to,
        count,
        level,
        withinMinutes,
        returnTrip,
        federal,
        note,
        priority,
        pickupAt,
        tag,
        outside);
  }

  public Move boundFor(Plan plan, Place end) {
    return new Move(
        from,
        end.id(),
        patients,
        level,
        withinMinutes,
        returnTrip,
        federal,
        note,
        priority,
        pickupAt,
        tag,
        outside(plan, place(plan, from), end));
  }

  /** Those of some places that are not in the plan. */
  public static List<Place> outside(Plan plan, Place... ends) {
    return Stream.of(ends).filter(end -> !plan.facilities().containsKey(end.id())).toList();
  }
}
