package headroom.server.login.session;

import headroom.server.login.token.Discovery;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.stereotype.Component;
import org.springframework.web.util.WebUtils;

/** Reads and sets cookies that scripts cannot read and that other sites' forms do not send. */
@Component
final class Cookies {
  /** Browsers keep no cookie for longer. */
  private static final Duration LONGEST = Duration.ofDays(400);

  private final Discovery discovery;

  Cookies(Discovery discovery) {
    this.discovery = discovery;
  }

  /** The cookie's value; empty text when there is none. */
  String get(HttpServletRequest request, String name) {
    Cookie cookie = WebUtils.getCookie(request, name);
    return cookie == null ? "" : cookie.getValue();
  }

  /** Sets a cookie until the browser closes; an empty value removes it. */
  void set(HttpServletRequest request, HttpServletResponse response, String name, String value) {
    set(request, response, name, value, value.isEmpty() ? 0 : -1);
  }

  /** Sets a cookie that outlasts a restart of the browser. */
  void keep(HttpServletRequest request, HttpServletResponse response, String name, String value) {
    set(request, response, name, value, LONGEST.toSeconds());
  }

  private void set(
      HttpServletRequest request,
      HttpServletResponse response,
      String name,
      String value,
      long seconds) {
    var cookie =
        ResponseCookie.from(name, value)
            .path("/")
            .httpOnly(true)
            .sameSite("Lax")
            .secure(discovery.root(request).startsWith("https:"))
            .maxAge(seconds);
    response.addHeader(HttpHeaders.SET_COOKIE, cookie.build().toString());
  }
}
