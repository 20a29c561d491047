package headroom.server.login.session;

import headroom.profiles.Outcomes;
import headroom.server.access.audit.AuditAct;
import headroom.server.access.audit.AuditTrail;
import headroom.server.login.Callers;
import headroom.server.login.Login;
import headroom.server.support.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The sessions, in the database, so that every node knows them and sees a sign-out at once. */
@Component
public final class Sessions {
  static final String COOKIE = "headroom-session";
  private static final String CSRF_HEADER = "X-CSRF-Token";
  private static final String LIVE =
      "(lasting or seen_at > now() - make_interval(secs => :idle) and started_at > now() - make_interval(secs => :longest))";

  /**
   * A node keeps no more streams for one login. Beyond it, the screen that was seen longest ago is
   * signed out.
   */
  private static final int SCREENS_PER_LINK = 50;

  /** A session that holds, with the token that its unsafe requests must carry. */
  public record Session(Login login, String csrf) {
    /** Refuses a request that could change something and that another site could have caused. */
    public void requireCsrfToken(HttpServletRequest request) {
      if (!request.getMethod().matches("GET|HEAD")
          && !Secrets.same(csrf, Objects.toString(request.getHeader(CSRF_HEADER), ""))) {
        throw Outcomes.error(
            403,
            IssueType.FORBIDDEN,
            CSRF_HEADER,
            "send the csrf value from GET /session in this header");
      }
    }
  }

  private final JdbcClient jdbc;
  private final Callers callers;
  private final Cookies cookies;
  private final AuditTrail trail;
  private final Map<String, Long> lifetimes;

  Sessions(
      JdbcClient jdbc,
      Callers callers,
      Cookies cookies,
      AuditTrail trail,
      SessionSettings settings) {
    this.trail = trail;
    this.jdbc = jdbc;
    this.callers = callers;
    this.cookies = cookies;
    this.lifetimes =
        Map.of("idle", settings.idle().toSeconds(), "longest", settings.longest().toSeconds());
  }

  public Optional<Session> of(HttpServletRequest request) {
    return find(cookies.get(request, COOKIE));
  }

  /** Says, long after the request has ended, whether its session still holds. */
  public BooleanSupplier watch(HttpServletRequest request) {
    String cookie = cookies.get(request, COOKIE);
    return () -> find(cookie).isPresent();
  }

  private Optional<Session> find(String cookie) {
    if (cookie.isEmpty()) {
      return Optional.empty();
    }
    // Use is noted once a minute at most, so that a busy page's reads stay reads.
    return jdbc.sql(
            """
            with live as (select * from access_session where cookie_hash = :hash and %s),
            noted as (update access_session s set seen_at = now() from live
                      where s.cookie_hash = live.cookie_hash and s.seen_at < now() - interval '1 minute')
            select login, generation from live"""
                .formatted(LIVE))
        .params(lifetimes)
        .param("hash", Secrets.hash(cookie))
        .query((row, number) -> Map.entry(row.getString("login"), row.getInt("generation")))
        .optional()
        .flatMap(held -> callers.unchanged(held.getKey(), held.getValue()))
        .map(login -> session(login, cookie));
  }

  /** Starts a session under a new cookie, in place of the one that the browser had. */
  Session start(Login login, HttpServletRequest request, HttpServletResponse response) {
    delete(request);
    trail.record(
        AuditAct.SIGNED_IN, login.id(), AuditEvent.AuditEventAction.E, "Signed in", List.of());
    String cookie = Secrets.random();
    jdbc.sql(
            "insert into access_session (cookie_hash, login, generation, lasting) values (?, ?, ?, ?)")
        .params(Secrets.hash(cookie), login.id(), login.generation(), login.isScreen())
        .update();
    if (login.isScreen()) {
      jdbc.sql(
              "delete from access_session where cookie_hash in (select cookie_hash from access_session where login = ? order by seen_at desc offset ?)")
          .params(login.id(), SCREENS_PER_LINK)
          .update();
      cookies.keep(request, response, COOKIE, cookie);
    } else {
      cookies.set(request, response, COOKIE, cookie);
    }
    return session(login, cookie);
  }

  void end(HttpServletRequest request, HttpServletResponse response) {
    delete(request);
    cookies.set(request, response, COOKIE, "");
  }

  /** Lapsed sessions go at the same time. */
  private void delete(HttpServletRequest request) {
    jdbc.sql("delete from access_session where cookie_hash = :hash or not " + LIVE)
        .params(lifetimes)
        .param("hash", Secrets.hash(cookies.get(request, COOKIE)))
        .update();
  }

  private static Session session(Login login, String cookie) {
    return new Session(login, Secrets.hash("csrf " + cookie));
  }
}
