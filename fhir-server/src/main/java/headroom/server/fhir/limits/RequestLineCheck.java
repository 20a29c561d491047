package headroom.server.fhir.limits;

import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchQuery;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.http.HttpHeaders;

/**
 * Refuses the queries and formats on which HAPI would fail, in some cases after storing a write.
 */
public final class RequestLineCheck {
  private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");
  private static final Pattern TURTLE_FORMAT = Pattern.compile("(^|&)_format=[^&]*(ttl|turtle)");

  private static final List<String> METHODS =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");

  private RequestLineCheck() {}

  public static void check(HttpServletRequest request) {
    if (!METHODS.contains(request.getMethod())) {
      throw Outcomes.error(
              405,
              IssueType.NOTSUPPORTED,
              "Use one of the methods " + String.join(", ", METHODS) + ".")
          .addResponseHeader(HttpHeaders.ALLOW, String.join(", ", METHODS));
    }
    String query = Objects.toString(request.getQueryString(), "");
    if (BROKEN_ESCAPE.matcher(query).find()) {
      throw SearchQuery.brokenEscape("query");
    }
    String firstChoice =
        Objects.toString(request.getHeader(HttpHeaders.ACCEPT), "").split(",", 2)[0];
    if (TURTLE_FORMAT.matcher(query).find() || firstChoice.contains("turtle")) {
      throw Outcomes.error(
          406, IssueType.NOTSUPPORTED, "Turtle is not served; ask for JSON or XML.");
    }
  }
}
