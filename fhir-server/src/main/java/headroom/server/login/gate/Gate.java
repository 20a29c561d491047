package headroom.server.login.gate;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.login.token.BearerTokens;
import headroom.server.login.token.Discovery;
import headroom.server.rest.Failures;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Puts the {@link Caller} on each request, and turns away one that needs a caller and has none. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
final class Gate extends OncePerRequestFilter {
  private static final String BEARER = "Bearer ";

  private final BearerTokens tokens;
  private final FhirContext fhir;

  Gate(BearerTokens tokens, FhirContext fhir) {
    this.tokens = tokens;
    this.fhir = fhir;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest admitted;
    try {
      admitted = admit(request);
    } catch (RuntimeException failure) {
      answer(request, response, Failures.answer(failure));
      return;
    }
    chain.doFilter(admitted, response);
  }

  private HttpServletRequest admit(HttpServletRequest request) {
    if (!OpenPaths.contain(request.getMethod(), request.getRequestURI())) {
      request.setAttribute(Caller.ATTRIBUTE, identify(request));
    }
    return request;
  }

  private Caller identify(HttpServletRequest request) {
    String authorization = Objects.toString(request.getHeader(HttpHeaders.AUTHORIZATION), "");
    if (authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return tokens
          .caller(authorization.substring(BEARER.length()).strip())
          .orElseThrow(
              () ->
                  unknown(
                      "The token has expired or is not valid; get a new one.",
                      ", error=\"invalid_token\""));
    }
    throw unknown("Send a bearer token; " + Discovery.PATH + " says where to get one.", "");
  }

  private static BaseServerResponseException unknown(String message, String challenge) {
    return Outcomes.error(401, IssueType.LOGIN, message)
        .addResponseHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Headroom\"" + challenge);
  }

  private void answer(
      HttpServletRequest request, HttpServletResponse response, BaseServerResponseException refusal)
      throws IOException {
    String accept = Objects.toString(request.getHeader(HttpHeaders.ACCEPT), "");
    EncodingEnum encoding =
        accept.matches("application/(fhir\\+)?xml.*") ? EncodingEnum.XML : EncodingEnum.JSON;
    response.setStatus(refusal.getStatusCode());
    refusal
        .getResponseHeaders()
        .forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
    response.setContentType(encoding.getResourceContentTypeNonLegacy() + ";charset=utf-8");
    response
        .getOutputStream()
        .write(
            encoding
                .newParser(fhir)
                .encodeResourceToString(refusal.getOperationOutcome())
                .getBytes(UTF_8));
  }
}
