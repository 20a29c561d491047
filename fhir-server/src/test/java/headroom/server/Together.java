package headroom.server;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Runs work on many threads that all start at once. */
public final class Together {
  private Together() {}

  public static <T> List<T> run(int threads, java.util.function.IntFunction<T> work) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    var start = new java.util.concurrent.CyclicBarrier(threads);
    try {
      return IntStream.range(0, threads)
          .mapToObj(
              index ->
                  CompletableFuture.supplyAsync(
                      () -> {
                        try {
                          start.await();
                        } catch (InterruptedException
                            | java.util.concurrent.BrokenBarrierException e) {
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
