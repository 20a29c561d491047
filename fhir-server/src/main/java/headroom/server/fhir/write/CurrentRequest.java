package headroom.server.fhir.write;

import headroom.terminology.Canonical;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * What a write needs to know of the HTTP request that it came in, by whichever route. There may be
 * none.
 */
@Component
public final class CurrentRequest {
  private static final Pattern LENIENT =
      Pattern.compile("(?i)(^|[,;])\\s*handling\\s*=\\s*\"?lenient\\b");

  private final List<String> bases = new ArrayList<>(List.of(Canonical.BASE));

  CurrentRequest(Environment environment) {
    bases.add(
        environment.getProperty("headroom.public-url", "http://127.0.0.1").replaceAll("/+$", "")
            + "/fhir");
  }

  /**
   * Whether an absolute URL is under this server's FHIR base. Proxies and nodes vary the scheme and
   * the port.
   */
  public boolean isOurs(String url) {
    return Stream.concat(
            bases.stream(),
            request()
                .map(
                    request ->
                        "http://" + request.getServerName() + request.getContextPath() + "/fhir")
                .stream())
        .anyMatch(base -> hostAndPath(url).startsWith(hostAndPath(base) + "/"));
  }

  /** Whether the sender prefers that what is understood be kept, and the rest left out. */
  public boolean isLenient() {
    return request().stream()
        .flatMap(request -> Collections.list(request.getHeaders("Prefer")).stream())
        .anyMatch(header -> LENIENT.matcher(header).find());
  }

  private static String hostAndPath(String url) {
    return url.toLowerCase(Locale.ROOT)
        .replaceFirst("^https?://([^/]*?)(:\\d+)?/", "$1/")
        .replaceFirst("^localhost/", "127.0.0.1/");
  }

  private static Optional<HttpServletRequest> request() {
    return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
        ? Optional.of(current.getRequest())
        : Optional.empty();
  }
}
