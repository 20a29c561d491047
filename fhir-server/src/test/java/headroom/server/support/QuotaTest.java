package headroom.server.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class QuotaTest {
  private final AtomicLong nanos = new AtomicLong();
  private final Quota quota = new Quota(2, Duration.ofMinutes(5), nanos::get);

  @Test
  void eachKeyHasItsOwnCountUntilItsWindowEnds() {
    quota.require("a", "tries");
    nanos.addAndGet(Duration.ofMinutes(4).toNanos());
    quota.require("a", "tries");
    quota.require("b", "tries");
    assertThatThrownBy(() -> quota.require("a", "tries"))
        .isInstanceOfSatisfying(
            BaseServerResponseException.class,
            refusal -> {
              assertThat(refusal.getStatusCode()).isEqualTo(429);
              assertThat(refusal.getResponseHeaders()).containsEntry("Retry-After", List.of("60"));
            });
    nanos.addAndGet(Duration.ofMinutes(1).toNanos());
    assertThat(quota.take("a")).isTrue();
  }

  @Test
  void aUseThatIsGivenBackDoesNotCount() {
    for (int use = 0; use < 5; use++) {
      assertThat(quota.take("a")).isTrue();
      quota.giveBack("a");
    }
  }
}
