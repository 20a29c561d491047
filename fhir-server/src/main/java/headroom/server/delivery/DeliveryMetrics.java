package headroom.server.delivery;

import com.google.common.base.Suppliers;
import headroom.subscriptions.delivery.DeliveryProgress;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Gauges of delivery. They come from the database, so every node reports the same figures. */
@Component
final class DeliveryMetrics implements MeterBinder {
  /** Long enough for the gauges of one scrape to share a query. */
  private static final Duration REUSE = Duration.ofMillis(100);

  private final DeliveryProgress progress;
  private final Supplier<List<DeliveryProgress.Row>> rows;

  DeliveryMetrics(DeliveryProgress progress) {
    this.progress = progress;
    this.rows = Suppliers.memoizeWithExpiration(progress::all, REUSE);
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    TimeGauge.builder("headroom.delivery.lag", this::lagMillis, TimeUnit.MILLISECONDS)
        .description(
            "Age of the oldest event that an active rest-hook or e-mail subscriber has not taken")
        .register(registry);
    Gauge.builder(
            "headroom.delivery.waiting",
            () -> pushed().mapToLong(DeliveryProgress.Row::waiting).sum())
        .description("Events that active rest-hook and e-mail subscribers have not taken")
        .register(registry);
    for (String status : List.of("requested", "active", "error", "off")) {
      Gauge.builder(
              "headroom.subscriptions",
              () -> rows.get().stream().filter(row -> row.status().equals(status)).count())
          .description("Subscriptions by status")
          .tag("status", status)
          .register(registry);
    }
  }

  private long lagMillis() {
    return pushed()
        .mapToLong(row -> row.lag().toMillis())
        .reduce(progress.numberingLag().toMillis(), Math::max);
  }

  /**
   * A websocket's events wait whenever its client is away, which is no fault to raise alarm over.
   */
  private Stream<DeliveryProgress.Row> pushed() {
    return rows.get().stream()
        .filter(row -> row.status().equals("active") && !row.channel().equals("websocket"));
  }
}
