package headroom.subscriptions.handlers.runs;

import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.values.Words;
import headroom.rules.view.Assignment;
import headroom.rules.view.EdLoad;
import headroom.subscriptions.FreshCounts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** How busy some EDs are at this instant. */
public final class LoadReport {
  static final String WARNING = "warning";

  /** The names under which a load is written. */
  static final Set<String> NAMES = Set.of("inbound", "waiting", "longest-wait", "ed-beds", WARNING);

  private static final String FREE_BEDS = "ed-available";
  private final PlanState state;
  private final Map<String, FreshCounts.Count> beds;
  private final @Nullable String ownEd;

  /** {@code ownEd} is where the asking run is bound, since that is no load to itself. */
  public LoadReport(FreshCounts counts, PlanState state, List<String> eds, @Nullable String ownEd) {
    this.state = state;
    this.ownEd = ownEd;
    this.beds = counts.of(FREE_BEDS, eds, state.clock());
  }

  /** For the EDs of an assignment; {@code open} says that it is a run's, and no mere advice. */
  public static LoadReport of(
      FreshCounts counts, PlanState state, Assignment assignment, boolean open) {
    Assignment.Option destination = assignment.destination();
    return new LoadReport(
        counts,
        state,
        Stream.concat(Stream.ofNullable(destination), assignment.alternatives().stream())
            .map(Assignment.Option::facility)
            .toList(),
        open && destination != null ? destination.facility() : null);
  }

  public void write(String ed, String name, BiConsumer<String, Type> write) {
    EdLoad load = state.ledger().load(ed);
    Duration longest = load.longestWait(state.clock());
    FreshCounts.Count count = beds.get(ed);
    Integer free = count == null ? null : count.value();
    write.accept(
        "inbound", new IntegerType(Math.max(0, load.inbound() - (ed.equals(ownEd) ? 1 : 0))));
    write.accept("waiting", new IntegerType(load.waiting()));
    if (load.waiting() > 0) {
      write.accept("longest-wait", TaskDetails.minutes(longest));
    }
    if (free != null) {
      write.accept("ed-beds", new IntegerType(free));
    }
    if (load.backedUp(state.clock(), free)) {
      write.accept(
          WARNING,
          new StringType(
              name
                  + " is badly backed up: "
                  + Words.count(load.waiting(), "ambulance")
                  + " waiting, the longest for "
                  + Words.count(longest.toMinutes(), "minute")
                  + (free == null ? "." : ", and " + Words.count(free, "free ED bed") + ".")));
    }
  }
}
