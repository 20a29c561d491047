package headroom.server.login.session;

import headroom.profiles.Outcomes;
import headroom.server.access.audit.RefusalAudit;
import headroom.server.login.Login;
import headroom.server.login.outside.CodeFlow;
import headroom.server.login.token.Discovery;
import headroom.server.support.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Sends a browser to the outside issuer, and signs it in when it comes back. */
@RestController
final class OutsideRoutes {
  private static final String CALLBACK = "/session/callback";
  private static final String SEED_COOKIE = "headroom-sign-in";

  private final CodeFlow flow;
  private final Sessions sessions;
  private final Cookies cookies;
  private final Discovery discovery;
  private final RefusalAudit refusals;

  OutsideRoutes(
      CodeFlow flow,
      Sessions sessions,
      Cookies cookies,
      Discovery discovery,
      RefusalAudit refusals) {
    this.flow = flow;
    this.sessions = sessions;
    this.cookies = cookies;
    this.discovery = discovery;
    this.refusals = refusals;
  }

  @GetMapping("/session/outside")
  void leave(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String seed = Secrets.random();
    URI callback = callback(request);
    cookies.set(request, response, SEED_COOKIE, seed);
    response.sendRedirect(flow.start(seed, callback).toString());
  }

  @GetMapping(CALLBACK)
  void comeBack(
      @RequestParam(name = "state", defaultValue = "") String state,
      @RequestParam(name = "code", defaultValue = "") String code,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException {
    Optional<Login> login =
        flow.finish(cookies.get(request, SEED_COOKIE), callback(request), state, code);
    cookies.set(request, response, SEED_COOKIE, "");
    login.ifPresentOrElse(
        user -> sessions.start(user, request, response),
        () ->
            refusals.ofStranger(
                null, request, "The outside issuer vouched for no user of this server."));
    response.sendRedirect(
        discovery.root(request) + (login.isPresent() ? "/" : "/?sign-in=refused"));
  }

  private URI callback(HttpServletRequest request) {
    if (!flow.isOffered()) {
      throw Outcomes.error(
          404,
          IssueType.NOTFOUND,
          "This server has no outside issuer for people; sign in with a password.");
    }
    return URI.create(discovery.root(request) + CALLBACK);
  }
}
