package headroom.server.access.audit;

import headroom.server.support.Quota;
import headroom.subscriptions.SafeTraces;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.List;
import org.hl7.fhir.r4.model.AuditEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Records who was refused. All refusals are counted, but a flood of them is not all stored. */
@Component
public final class RefusalAudit {
  private static final Logger log = LoggerFactory.getLogger(RefusalAudit.class);

  private static final Duration WINDOW = Duration.ofMinutes(10);

  /** A login can be revoked, so it is allowed a long record. */
  private final Quota ofLogin = new Quota(300, WINDOW);

  /** Enough to show a lock-out, without letting one sender use up the share of all. */
  private final Quota ofStranger = new Quota(20, WINDOW);

  /** Holds the worst flood to about 29,000 events a day. */
  private final Quota ofAllStrangers = new Quota(200, WINDOW);

  private final AuditTrail trail;
  private final Counter counter;

  RefusalAudit(AuditTrail trail, MeterRegistry meters) {
    this.trail = trail;
    this.counter =
        Counter.builder("headroom.refusals")
            .description("Requests and logins that were refused")
            .register(meters);
  }

  /** Records the refusal of a login that had proved itself. Call it outside any transaction. */
  public void ofLogin(String login, HttpServletRequest request, String reason) {
    record(ofLogin.take(login), login, request, reason);
  }

  /** Records the refusal of a sender who proved nothing, but may have named a login that exists. */
  public void ofStranger(@Nullable String claimed, HttpServletRequest request, String reason) {
    String name = claimed == null ? AuditTrail.ANONYMOUS : claimed;
    record(
        ofStranger.take(name + " " + request.getRemoteAddr()) && ofAllStrangers.take(""),
        name,
        request,
        reason);
  }

  private void record(boolean room, String login, HttpServletRequest request, String reason) {
    counter.increment();
    if (!room) {
      return;
    }
    try {
      // The query is left out, as it may hold a token.
      trail.record(
          AuditAct.REFUSED,
          login,
          AuditEvent.AuditEventAction.E,
          reason,
          List.of(AuditTrail.entity(request.getMethod() + " " + request.getRequestURI())));
    } catch (RuntimeException e) {
      log.warn("A refusal could not be recorded: {}", SafeTraces.withoutMessages(e));
    }
  }
}
