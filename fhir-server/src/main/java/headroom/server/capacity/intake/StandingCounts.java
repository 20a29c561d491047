package headroom.server.capacity.intake;

import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PartDirectory;
import headroom.subscriptions.RegisteredPart;
import headroom.subscriptions.UnitSums;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.springframework.stereotype.Component;

/**
 * The count that stands for each facility and figure: its own if that is fresh, or else the sum of
 * its units'.
 */
@Component
public final class StandingCounts {
  private final CapacityHistory history;
  private final PartDirectory parts;

  StandingCounts(CapacityHistory history, FacilityDirectory facilities) {
    this.history = history;
    this.parts = facilities.parts();
  }

  /** The counts now. An empty list of figures stands for all of them. */
  public List<ReportedCount> latest(
      Collection<String> facilities, Collection<Figure> figures, Instant now, Duration staleAfter) {
    return standing(facilities, figures, now.minus(staleAfter), history::latest);
  }

  /** The counts at a past instant, with the units that the facilities have today. */
  public List<ReportedCount> asOf(
      Collection<String> facilities, Collection<Figure> figures, Instant at, Duration staleAfter) {
    return standing(
        facilities, figures, at.minus(staleAfter), (ids, wanted) -> history.asOf(ids, wanted, at));
  }

  /** How many look-ups one call of {@link #asOf} takes. */
  public int lookUps(Collection<String> facilities, Collection<Figure> figures) {
    return history.latest(facilities, figures).size()
        + history.latest(ids(parts.units(facilities)), List.of()).size();
  }

  private List<ReportedCount> standing(
      Collection<String> facilities,
      Collection<Figure> figures,
      Instant freshSince,
      BiFunction<Collection<String>, Collection<Figure>, List<ReportedCount>> ledger) {
    List<ReportedCount> own = ledger.apply(facilities, figures);
    List<RegisteredPart> units = parts.units(facilities);
    if (units.isEmpty()) {
      return own;
    }
    // Every figure is read, since a unit that reports only others is not silent.
    List<UnitSums.UnitCount> counts =
        ledger.apply(ids(units), List.of()).stream()
            .map(
                count ->
                    new UnitSums.UnitCount(
                        count.facility(),
                        count.figure().code(),
                        count.value(),
                        count.at(),
                        Objects.requireNonNull(count.observation())))
            .toList();
    Map<List<Object>, ReportedCount> standing = new LinkedHashMap<>();
    own.forEach(count -> standing.put(List.of(count.facility(), count.figure()), count));
    for (UnitSums.Sum sum : UnitSums.of(units, counts, freshSince)) {
      Figure figure = Figures.byCode(sum.figure()).orElseThrow();
      if (figures.isEmpty() || figures.contains(figure)) {
        standing.merge(
            List.of(sum.facility(), figure),
            new ReportedCount(sum.facility(), figure, sum.value(), sum.at(), null, sum),
            (reported, summed) ->
                reported.at().isBefore(freshSince) && reported.at().isBefore(summed.at())
                    ? summed
                    : reported);
      }
    }
    return List.copyOf(standing.values());
  }

  private static List<String> ids(List<RegisteredPart> units) {
    return units.stream().map(RegisteredPart::id).toList();
  }
}
