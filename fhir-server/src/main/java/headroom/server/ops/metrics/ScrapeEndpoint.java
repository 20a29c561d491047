package headroom.server.ops.metrics;

import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.RefusalAudit;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the meters. It stands in for Spring's endpoint, which would let any login read them. */
@RestController
final class ScrapeEndpoint {
  private static final String TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry;
  private final PlanGauges plans;
  private final SenderGauges senders;
  private final RefusalAudit refusals;

  ScrapeEndpoint(
      PrometheusMeterRegistry registry,
      PlanGauges plans,
      SenderGauges senders,
      RefusalAudit refusals) {
    this.senders = senders;
    this.registry = registry;
    this.plans = plans;
    this.refusals = refusals;
  }

  @GetMapping("/actuator/prometheus")
  void scrape(HttpServletRequest request, HttpServletResponse response) throws IOException {
    var caller = (Caller) request.getAttribute(Caller.ATTRIBUTE);
    if (!caller.has(Role.ADMIN) && !caller.has(Role.HEALTH_DEPARTMENT)) {
      String reason = "Metrics need the role admin or health-department.";
      refusals.ofLogin(caller.id(), request, reason);
      throw Access.refusal(reason);
    }
    String meters = read();
    response.setContentType(TEXT_FORMAT);
    response.getWriter().write(meters);
  }

  /** One at a time, or a scrape could miss the gauges that another is replacing. */
  private synchronized String read() {
    plans.refresh();
    senders.refresh();
    return registry.scrape(TEXT_FORMAT);
  }
}
