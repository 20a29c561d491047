package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Plan;
import headroom.rules.plan.UnitKind;
import headroom.rules.view.Move;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Proposes vehicles for many single patients at once, and commits none. */
public final class FleetPlan {
  /** Fewer patients than this on one route do not take a bus from those who could fill it. */
  private static final int BUS_LOAD = 3;

  private FleetPlan() {}

  /**
   * The id of a unit for each move that can have one, by the move's index. The sickest choose
   * first, then the largest groups.
   */
  public static Map<Integer, String> propose(
      Plan plan, PlanLedger ledger, Map<Integer, Move> moves) {
    Map<Integer, String> chosen = new HashMap<>();
    if (plan.transport() == null) {
      return chosen;
    }
    List<UnitEntry> spare = new ArrayList<>(ledger.units.values());
    Map<List<?>, List<Integer>> groups = new LinkedHashMap<>();
    moves.keySet().stream()
        .sorted(
            Comparator.comparing(
                index -> requireNonNull(moves.get(index)).priority(), Comparator.reverseOrder()))
        .forEach(
            index -> {
              Move move = requireNonNull(moves.get(index));
              groups
                  .computeIfAbsent(List.of(move.to(), move.level()), route -> new ArrayList<>())
                  .add(index);
            });
    Function<List<Integer>, Move> first = group -> requireNonNull(moves.get(group.get(0)));
    for (List<Integer> group :
        groups.values().stream()
            .sorted(
                Comparator.comparing((List<Integer> group) -> first.apply(group).level())
                    .thenComparing(group -> first.apply(group).priority())
                    .thenComparingInt(List::size)
                    .reversed())
            .toList()) {
      while (!group.isEmpty()) {
        MissionEntry trial = new MissionEntry();
        trial.move = first.apply(group);
        boolean many = group.size() >= BUS_LOAD;
        Optional<UnitEntry> unit =
            UnitChoice.best(plan, ledger, Copies.removed(spare, one -> isBus(one) != many), trial)
                .or(() -> UnitChoice.best(plan, ledger, spare, trial))
                .map(UnitChoice.Match::unit);
        if (unit.isEmpty()) {
          break;
        }
        spare.remove(unit.get());
        List<Integer> aboard =
            group.subList(
                0, isBus(unit.get()) ? Math.min(group.size(), unit.get().vehicle().seats()) : 1);
        aboard.forEach(index -> chosen.put(index, unit.get().id));
        aboard.clear();
      }
    }
    return chosen;
  }

  private static boolean isBus(UnitEntry unit) {
    return unit.vehicle().kind() == UnitKind.BUS;
  }
}
