package headroom.server.login;

import headroom.profiles.Outcomes;
import headroom.server.access.audit.RefusalAudit;
import headroom.server.fhir.limits.LimitSettings;
import headroom.server.support.Quota;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.stereotype.Component;

/**
 * Slows down guessing. Failures are counted by address, so that a stranger who knows a hospital's
 * id cannot lock the hospital out.
 */
@Component
public final class FailedLogins {
  private static final Duration WINDOW = Duration.ofMinutes(5);

  /** A whole hospital may share one address. */
  private static final int LOGINS_PER_ADDRESS = 10;

  /** Longer than any login's id; it bounds the memory that a made-up one takes. */
  private static final int LONGEST_ID = 200;

  private final Quota ofLogin;
  private final Quota ofAddress;
  private final Logins logins;
  private final RefusalAudit refusals;

  FailedLogins(LimitSettings limits, Logins logins, RefusalAudit refusals) {
    this.ofLogin = new Quota(limits.failedLogins(), WINDOW);
    this.ofAddress =
        new Quota(
            (int) Math.min(Integer.MAX_VALUE, (long) limits.failedLogins() * LOGINS_PER_ADDRESS),
            WINDOW);
    this.logins = logins;
    this.refusals = refusals;
  }

  /**
   * Tries a password, unless there have been too many failures. The try is counted first, so that
   * guesses made side by side get no more turns than those made in a row.
   */
  public Login tryPassword(String id, String password, HttpServletRequest request) {
    Login login = logins.find(id).orElse(null);
    ofLogin.require(key("password", id, request), "failed logins");
    ofAddress.require(request.getRemoteAddr(), "failed logins from this address");
    if (!Passwords.prove(login, password) || login == null) {
      record(id, request);
      throw Outcomes.error(401, IssueType.LOGIN, "The id or the password is wrong.");
    }
    ofLogin.giveBack(key("password", id, request));
    ofAddress.giveBack(request.getRemoteAddr());
    return login;
  }

  /**
   * Counts a client's failure, and answers 429 if it is one too many. The right secret or key is
   * never turned away, since neither can be guessed.
   */
  public void clientFailed(String id, HttpServletRequest request) {
    record(id, request);
    ofLogin.require(key("client", id, request), "failed logins");
  }

  /** An unknown id is left out of the record: it may be a password typed in the wrong place. */
  private void record(String id, HttpServletRequest request) {
    refusals.ofStranger(logins.find(id).map(Login::id).orElse(null), request, "The login failed.");
  }

  private static String key(String kind, String id, HttpServletRequest request) {
    return kind
        + " "
        + request.getRemoteAddr()
        + " "
        + id.substring(0, Math.min(id.length(), LONGEST_ID));
  }
}
