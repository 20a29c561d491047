package headroom.rules.scenario;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.Evacuee;
import headroom.rules.view.placement.Hospital;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What a server keeps beside the engine for the search for beds: the latest counts, and every case.
 */
final class BedRecords {
  /** The server's default. */
  private static final Duration STALE_AFTER = Duration.ofHours(4);

  private final Plan plan;
  private final Map<String, Map<String, Hospital.Count>> counts = new HashMap<>();
  private final Map<String, BedCase> cases = new LinkedHashMap<>();

  BedRecords(Plan plan) {
    this.plan = plan;
  }

  void reported(Command.ReportFigures report, Instant at) {
    report
        .figures()
        .forEach(
            (figure, value) ->
                counts
                    .computeIfAbsent(report.facility(), id -> new HashMap<>())
                    .put(figure, new Hospital.Count(value, at)));
  }

  void changed(BedCase bedCase) {
    cases.put(bedCase.id(), bedCase);
  }

  /**
   * The command with what a server would add to it.
   *
   * @throws RefusedException if an evacuation cannot be planned
   */
  Command complete(PlacementCommand command, PlanState state) {
    if (command instanceof PlacementCommand.RequestBed request) {
      return new PlacementCommand.RequestBed(
          request.actor(), request.id(), request.request(), hospitals(state));
    }
    if (command instanceof PlacementCommand.OfferBed offer) {
      return new PlacementCommand.OfferBed(
          offer.actor(), offer.id(), offer.to(), offer.minutes(), hospitals(state));
    }
    return command instanceof PlacementCommand.Evacuate all
        ? new PlacementCommand.Evacuate(
            all.actor(),
            all.id(),
            Views.evacuation(
                plan,
                state,
                all.evacuees().stream().map(Evacuee::request).toList(),
                hospitals(state)))
        : command;
  }

  Optional<Driver.Bed> find(String name, PlanState state) {
    return cases.values().stream()
        .filter(one -> name.equals(one.id()) || name.equals(one.run()))
        .reduce((earlier, later) -> later)
        .map(
            found -> {
              Map<String, String> offers = new HashMap<>();
              found
                  .offers()
                  .forEach(offer -> offers.put(offer.hospital().id(), offer.stage().code()));
              Map<String, String> candidates = new LinkedHashMap<>();
              Views.candidates(plan, state, found.id(), hospitals(state))
                  .orElse(List.of())
                  .forEach(
                      one ->
                          candidates.put(
                              one.place().id(), Objects.toString(one.free(), "unknown")));
              return new Driver.Bed(
                  found.id(),
                  found.stage().code(),
                  found.receiver() == null ? null : found.receiver().id(),
                  offers,
                  candidates);
            });
  }

  private List<Hospital> hospitals(PlanState state) {
    Instant now = state.clock();
    return plan.facilities().values().stream()
        .map(
            facility -> {
              Map<String, Hospital.Count> fresh =
                  new HashMap<>(counts.getOrDefault(facility.id(), Map.of()));
              fresh.values().removeIf(count -> count.at().plus(STALE_AFTER).isBefore(now));
              return new Hospital(
                  Place.of(facility),
                  List.of(),
                  fresh,
                  cases.values().stream()
                      .filter(one -> isTakenBy(one, facility.id(), now))
                      .map(
                          one ->
                              new Hospital.Taken(
                                  one.request().bed(), one.times().get(BedCase.Stage.ARRIVED)))
                      .toList());
            })
        .toList();
  }

  private static boolean isTakenBy(BedCase one, String hospital, Instant now) {
    Instant arrived = one.times().get(BedCase.Stage.ARRIVED);
    return one.receiver() != null
        && one.receiver().id().equals(hospital)
        && (one.stage() == BedCase.Stage.PLACED
            || (arrived != null && arrived.plus(Hospital.RECENT).isAfter(now)));
  }
}
