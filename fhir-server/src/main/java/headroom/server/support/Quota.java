package headroom.server.support;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import headroom.profiles.Outcomes;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.http.HttpHeaders;

/** Counts each key's uses on this node, in a window of time that its first use opens. */
public final class Quota {
  /** Bounds the memory that a sender with many addresses or names can take. */
  private static final int KEYS = 100_000;

  private final int limit;
  private final Duration window;
  private final Cache<String, AtomicLong> uses;

  public Quota(int limit, Duration window) {
    this(limit, window, Ticker.systemTicker());
  }

  Quota(int limit, Duration window, Ticker ticker) {
    this.limit = limit;
    this.window = window;
    this.uses =
        Caffeine.newBuilder()
            .maximumSize(KEYS)
            .expireAfterWrite(window)
            .ticker(ticker)
            .executor(Runnable::run)
            .build();
  }

  /** Counts one use, and says whether it was within the limit. */
  public boolean take(String key) {
    return requireNonNull(uses.get(key, first -> new AtomicLong())).incrementAndGet() <= limit;
  }

  /** Takes back a use that turned out not to count. */
  public void giveBack(String key) {
    AtomicLong used = uses.getIfPresent(key);
    if (used != null) {
      used.decrementAndGet();
    }
  }

  /** Counts one use, and answers 429 if it is one too many. */
  public void require(String key, String what) {
    if (!take(key)) {
      Duration age =
          uses.policy().expireAfterWrite().flatMap(policy -> policy.ageOf(key)).orElse(window);
      long wait = Math.max(1, window.minus(age).plusMillis(999).toSeconds());
      throw Outcomes.error(
              429,
              IssueType.THROTTLED,
              "Too many %s: the limit is %d in %d s. Try again in %d s."
                  .formatted(what, limit, window.toSeconds(), wait))
          .addResponseHeader(HttpHeaders.RETRY_AFTER, Long.toString(wait));
    }
  }
}
