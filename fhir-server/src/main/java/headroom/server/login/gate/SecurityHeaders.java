package headroom.server.login.gate;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;

/** The headers that every response starts with. A page with other needs sets its own. */
final class SecurityHeaders {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src %s; font-src 'self'; connect-src 'self'; manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

  private static final Map<String, String> ALWAYS =
      Map.of(
          "X-Content-Type-Options", "nosniff",
          "X-Frame-Options", "DENY",
          // A crew's link carries its token in the address.
          "Referrer-Policy", "no-referrer",
          // A stale status is worse than none, and patient data must not stay on a shared computer.
          "Cache-Control", "no-store");

  private final String policy;

  SecurityHeaders(MapSettings map) {
    this.policy = POLICY.formatted(map.imageSources());
  }

  void set(HttpServletRequest request, HttpServletResponse response) {
    response.setHeader("Content-Security-Policy", policy);
    ALWAYS.forEach(response::setHeader);
    if (request.isSecure()) {
      response.setHeader("Strict-Transport-Security", "max-age=31536000");
    }
  }
}
