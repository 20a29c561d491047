package headroom.server.login.session;

import com.fasterxml.jackson.annotation.JsonInclude;
import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.access.audit.AuditAct;
import headroom.server.access.audit.AuditTrail;
import headroom.server.login.Credential;
import headroom.server.login.DemoLogins;
import headroom.server.login.FailedLogins;
import headroom.server.login.Login;
import headroom.server.login.LoginRegistrar;
import headroom.server.login.outside.CodeFlow;
import headroom.server.login.session.Sessions.Session;
import headroom.server.support.Launch;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * Signs people in and out by password. Only JSON is taken, which another site's page cannot send
 * here.
 */
@RestController
@RequestMapping(path = "/session", produces = MediaType.APPLICATION_JSON_VALUE)
final class SessionRoutes {
  record SignIn(@Nullable String id, @Nullable String password) {}

  record NewPassword(@Nullable String current, @Nullable String password) {}

  record Who(
      String id,
      String kind,
      Set<String> roles,
      Set<String> facilities,
      Set<String> plans,
      Set<String> scopes,
      boolean screen) {
    static Who of(Login login) {
      Caller caller = login.caller();
      return new Who(
          login.id(),
          login.kind().code(),
          caller.roles(),
          caller.facilities(),
          caller.plans(),
          caller.scopes(),
          login.isScreen());
    }
  }

  @JsonInclude(JsonInclude.Include.NON_NULL)
  record State(
      boolean demo,
      boolean outside,
      List<Who> samples,
      @Nullable Who login,
      @Nullable String csrf) {}

  private final Launch launch;
  private final Sessions sessions;
  private final DemoLogins samples;
  private final FailedLogins failures;
  private final LoginRegistrar registrar;
  private final CodeFlow outside;
  private final AuditTrail trail;

  SessionRoutes(
      Launch launch,
      Sessions sessions,
      DemoLogins samples,
      FailedLogins failures,
      LoginRegistrar registrar,
      CodeFlow outside,
      AuditTrail trail) {
    this.launch = launch;
    this.sessions = sessions;
    this.samples = samples;
    this.failures = failures;
    this.registrar = registrar;
    this.outside = outside;
    this.trail = trail;
  }

  @GetMapping
  State current(HttpServletRequest request) {
    return state(sessions.of(request));
  }

  @PostMapping(consumes = MediaType.APPLICATION_JSON_VALUE)
  State signIn(@RequestBody SignIn sent, HttpServletRequest request, HttpServletResponse response) {
    String id = Objects.toString(sent.id(), "").strip();
    Login login =
        samples.all().stream()
            .filter(sample -> sent.password() == null && sample.id().equals(id))
            .findFirst()
            .orElseGet(
                () -> failures.tryPassword(id, Objects.toString(sent.password(), ""), request));
    return state(Optional.of(sessions.start(login, request, response)));
  }

  @DeleteMapping
  State signOut(HttpServletRequest request, HttpServletResponse response) {
    sessions.of(request).ifPresent(session -> session.requireCsrfToken(request));
    sessions.end(request, response);
    return state(Optional.empty());
  }

  /** Ends the person's other sessions, and gives this browser a new one. */
  @PostMapping(path = "/password", consumes = MediaType.APPLICATION_JSON_VALUE)
  State changePassword(
      @RequestBody NewPassword sent, HttpServletRequest request, HttpServletResponse response) {
    Session session =
        sessions
            .of(request)
            .orElseThrow(() -> Outcomes.error(401, IssueType.LOGIN, "Sign in first."));
    session.requireCsrfToken(request);
    String id =
        failures
            .tryPassword(session.login().id(), Objects.toString(sent.current(), ""), request)
            .id();
    registrar.rotate(id, Credential.ofPassword(id, Objects.toString(sent.password(), "")));
    trail.record(
        AuditAct.ADMINISTERED,
        id,
        AuditEvent.AuditEventAction.U,
        "Changed their password",
        List.of());
    return state(Optional.of(sessions.start(registrar.existing(id), request, response)));
  }

  private State state(Optional<Session> session) {
    return new State(
        launch.demo(),
        outside.isOffered(),
        samples.all().stream().map(Who::of).toList(),
        session.map(Session::login).map(Who::of).orElse(null),
        session.map(Session::csrf).orElse(null));
  }
}
