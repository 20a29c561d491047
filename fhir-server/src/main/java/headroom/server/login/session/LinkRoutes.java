package headroom.server.login.session;

import headroom.server.access.audit.AuditAct;
import headroom.server.access.audit.AuditTrail;
import headroom.server.login.Callers;
import headroom.server.login.DisplayLinks;
import headroom.server.login.Invitations;
import headroom.server.login.Login;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.hl7.fhir.r4.model.AuditEvent;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Signs in whoever follows an invitation or a wall screen's link. Tokens come in the body, so that
 * no log holds one.
 */
@RestController
@RequestMapping(
    path = "/session",
    consumes = MediaType.APPLICATION_JSON_VALUE,
    produces = MediaType.APPLICATION_JSON_VALUE)
final class LinkRoutes {
  record Link(@Nullable String token, @Nullable String password) {
    String given() {
      return Objects.toString(token, "");
    }
  }

  record Holder(String id, Set<String> plans) {
    static Holder of(Login login) {
      return new Holder(login.id(), login.grant().plans());
    }
  }

  private final Invitations invitations;
  private final DisplayLinks displays;
  private final Sessions sessions;
  private final Callers callers;
  private final AuditTrail trail;

  LinkRoutes(
      Invitations invitations,
      DisplayLinks displays,
      Sessions sessions,
      Callers callers,
      AuditTrail trail) {
    this.invitations = invitations;
    this.displays = displays;
    this.sessions = sessions;
    this.callers = callers;
    this.trail = trail;
  }

  /**
   * With no password it only says who is invited, so that a mail scanner's visit spends nothing.
   */
  @PostMapping("/invitation")
  Holder invitation(
      @RequestBody Link sent, HttpServletRequest request, HttpServletResponse response) {
    if (sent.password() == null) {
      return Holder.of(invitations.invited(sent.given()));
    }
    Login login = invitations.accept(sent.given(), sent.password());
    callers.forget();
    trail.record(
        AuditAct.ADMINISTERED,
        login.id(),
        AuditEvent.AuditEventAction.U,
        "Set their password by invitation",
        List.of());
    sessions.start(login, request, response);
    return Holder.of(login);
  }

  @PostMapping("/display")
  Holder display(@RequestBody Link sent, HttpServletRequest request, HttpServletResponse response) {
    Login screen = displays.screen(sent.given());
    sessions.start(screen, request, response);
    return Holder.of(screen);
  }
}
