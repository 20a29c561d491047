package headroom.server.ops.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableMap;

import headroom.server.storage.StoredTypes;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Transactions;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Counts the writes that commit, whether a client or a rule made them. */
@Component
final class WriteCounts implements ChangeListener {
  private final Transactions transactions;
  private final Map<String, Counter> byType;

  WriteCounts(MeterRegistry registry, Transactions transactions) {
    this.transactions = transactions;
    byType =
        StoredTypes.all().stream()
            .map(Class::getSimpleName)
            .collect(
                toUnmodifiableMap(
                    type -> type,
                    type ->
                        Counter.builder("headroom.writes")
                            .description("Versions of resources that this node has stored")
                            .tag("type", type)
                            .register(registry)));
  }

  @Override
  public void changed(ResourceChange change) {
    transactions.afterCommit(requireNonNull(byType.get(change.resource().fhirType()))::increment);
  }
}
