package headroom.subscriptions.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void triesOftenForTenMinutesAndStopsAfterTheWindow() {
    var backoff = new Backoff(Duration.ofHours(24));
    assertThat(backoff.after(1, Duration.ZERO)).contains(Duration.ofMillis(250));

    Duration elapsed = Duration.ZERO;
    Duration previous = Duration.ZERO;
    Optional<Duration> pause = backoff.after(1, elapsed);
    for (int failures = 2; pause.isPresent(); failures++) {
      assertThat(pause.get())
          .isBetween(previous, Duration.ofSeconds(elapsed.toMinutes() < 10 ? 10 : 60));
      previous = pause.get();
      elapsed = elapsed.plus(previous);
      pause = backoff.after(failures, elapsed);
    }

    assertThat(elapsed).isBetween(Duration.ofHours(24), Duration.ofHours(24).plusMinutes(1));
  }
}
