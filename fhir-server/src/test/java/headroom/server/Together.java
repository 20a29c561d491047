package headroom.server;

import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs work on many threads that all start at once. */
public final class Together {
  private Together() {}

  public static <T> List<T> run(int threads, IntFunction<T> work) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    var start = new CyclicBarrier(threads);
    try {
      return IntStream.range(0, threads)
          .mapToObj(
              index ->
                  CompletableFuture.supplyAsync(
                      () -> {
                        try {
                          start.await();
                        } catch (InterruptedException | BrokenBarrierException e) {
                          throw new IllegalStateException(e);
                        }
                        return work.apply(index);
                      },
                      pool))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    } finally {
      pool.shutdownNow();
    }
  }
}
