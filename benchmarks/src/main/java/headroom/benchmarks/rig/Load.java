package headroom.benchmarks.rig;

import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** Sends numbered requests from several clients, and times them. Any failure ends the run. */
public final class Load {
  private Load() {}

  /** The times that requests took, in microseconds, and how long they all took. */
  public record Result(Histogram micros, Duration elapsed) {
    public long count() {
      return micros.getTotalCount();
    }

    public double perSecond() {
      return (double) count() * Duration.ofSeconds(1).toNanos() / elapsed.toNanos();
    }

    public double millis(double percentile) {
      return micros.getValueAtPercentile(percentile) / 1000.0;
    }

    /** The median and the 99th percentile. */
    public String spread() {
      return String.format(Locale.ROOT, "%.1f and %.1f ms", millis(50), millis(99));
    }
  }

  /** Each client sends its next request as soon as the last is answered, for the given time. */
  public static Result flatOut(int clients, Duration time, IntConsumer request) {
    long end = System.nanoTime() + time.toNanos();
    return run(clients, Integer.MAX_VALUE, 0, () -> System.nanoTime() - end < 0, request);
  }

  /** As {@link #flatOut}, for a number of requests. */
  public static Result times(int clients, int count, IntConsumer request) {
    return run(clients, count, 0, () -> true, request);
  }

  /** Sends at a fixed rate. A request is timed from when it was due, so a stall is not hidden. */
  public static Result paced(int clients, int perSecond, Duration time, IntConsumer request) {
    return run(
        clients,
        Math.toIntExact(time.toSeconds() * perSecond),
        Duration.ofSeconds(1).toNanos() / perSecond,
        () -> true,
        request);
  }

  private static Result run(
      int clients, int count, long gapNanos, BooleanSupplier goOn, IntConsumer request) {
    var micros = new ConcurrentHistogram(3);
    var next = new AtomicInteger();
    long began = System.nanoTime();
    Runnable client =
        () -> {
          for (int number = next.getAndIncrement();
              number < count && goOn.getAsBoolean();
              number = next.getAndIncrement()) {
            long due = gapNanos == 0 ? System.nanoTime() : began + number * gapNanos;
            while (System.nanoTime() - due < 0) {
              LockSupport.parkNanos(due - System.nanoTime());
            }
            request.accept(number);
            micros.recordValue((System.nanoTime() - due) / 1000);
          }
        };
    ExecutorService pool = Executors.newFixedThreadPool(clients);
    try {
      IntStream.range(0, clients)
          .mapToObj(index -> CompletableFuture.runAsync(client, pool))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      pool.shutdownNow();
    }
    return new Result(micros, Duration.ofNanos(System.nanoTime() - began));
  }

  /** Waits until the condition holds, and tells whether it did in time. */
  public static boolean waitFor(Duration limit, BooleanSupplier condition) {
    long end = System.nanoTime() + limit.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - end > 0) {
        return false;
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    return true;
  }
}
