package headroom.server.ops.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** Times requests to the FHIR endpoint, on six timers that are made once. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
final class RequestTimes implements Filter {
  /** From a quick write to the wait for a database connection. */
  private static final Duration[] BUCKETS =
      LongStream.of(10, 25, 100, 250, 1000, 5000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final List<Timer> reads;
  private final List<Timer> writes;

  RequestTimes(MeterRegistry registry) {
    reads = timers(registry, "read");
    writes = timers(registry, "write");
  }

  private static List<Timer> timers(MeterRegistry registry, String kind) {
    return Stream.of("ok", "refused", "failed")
        .map(
            outcome ->
                Timer.builder("headroom.requests")
                    .description("Requests to the FHIR endpoint of this node")
                    .tags("kind", kind, "outcome", outcome)
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry))
        .toList();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    long start = System.nanoTime();
    int status = HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
    try {
      chain.doFilter(request, response);
      status = ((HttpServletResponse) response).getStatus();
    } finally {
      record((HttpServletRequest) request, status, System.nanoTime() - start);
    }
  }

  private void record(HttpServletRequest request, int status, long nanos) {
    if (request.getRequestURI().startsWith("/fhir")) {
      boolean read = request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
      int outcome = status < 400 ? 0 : status < 500 ? 1 : 2;
      (read ? reads : writes).get(outcome).record(nanos, TimeUnit.NANOSECONDS);
    }
  }
}
