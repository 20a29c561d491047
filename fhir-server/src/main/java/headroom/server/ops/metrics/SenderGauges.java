package headroom.server.ops.metrics;

import headroom.server.capacity.inbox.FileSenders;
import headroom.server.capacity.inbox.SenderState;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.function.ToLongFunction;
import org.springframework.stereotype.Component;

/**
 * How each sender of files stands. It is read from the database at a scrape, so all nodes agree.
 */
@Component
final class SenderGauges {
  private final FileSenders senders;
  private final MultiGauge quiet;
  private final MultiGauge silence;
  private final MultiGauge failing;

  SenderGauges(MeterRegistry registry, FileSenders senders) {
    this.senders = senders;
    quiet =
        MultiGauge.builder("headroom.sender.quiet")
            .description("1 while a sender's counts are overdue")
            .register(registry);
    silence =
        MultiGauge.builder("headroom.sender.silence.seconds")
            .description("How long a sender has brought no new counts")
            .register(registry);
    failing =
        MultiGauge.builder("headroom.sender.failing")
            .description("1 while a sender's last file had errors, or its folder cannot be used")
            .register(registry);
  }

  /** Reads the gauges anew. The caller lets one thread in at a time. */
  void refresh() {
    List<SenderState> all = senders.all();
    set(quiet, all, state -> state.isQuiet() ? 1 : 0);
    set(silence, all, state -> state.silence().toSeconds());
    set(failing, all, state -> state.refused() || state.trouble() != null ? 1 : 0);
  }

  private static void set(
      MultiGauge gauge, List<SenderState> all, ToLongFunction<SenderState> value) {
    gauge.register(
        all.stream()
            .<MultiGauge.Row<?>>map(
                state ->
                    MultiGauge.Row.of(
                        Tags.of("sender", state.sender().id()), value.applyAsLong(state)))
            .toList(),
        true);
  }
}
