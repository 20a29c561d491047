package headroom.server.delivery.board;

import headroom.server.access.Caller;
import headroom.subscriptions.PlanClock;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.BooleanSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** The two routes that keep a page live. Any login may use them, as they tell of no resource. */
@RestController
final class LiveRoutes {

  /** The plan clock, by which a page counts down and tells ages. */
  record Reading(String now, boolean frozen) {}

  private final ChangeStreams streams;
  private final PlanClock clock;

  LiveRoutes(ChangeStreams streams, PlanClock clock) {
    this.streams = streams;
    this.clock = clock;
  }

  @GetMapping("/live/changes")
  SseEmitter changes(HttpServletRequest request, HttpServletResponse response) {
    // Asks nginx to pass each event on at once.
    response.setHeader("X-Accel-Buffering", "no");
    var caller = (Caller) request.getAttribute(Caller.ATTRIBUTE);
    return streams.open(caller.id(), (BooleanSupplier) request.getAttribute(Caller.STILL_VALID));
  }

  @GetMapping(path = "/live/clock", produces = "application/json")
  Reading clock() {
    return new Reading(clock.now().toString(), clock.isFrozen());
  }
}
