package headroom.server.login.token;

import headroom.server.access.Scopes;
import headroom.server.login.Login;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Grants access tokens to clients. */
@RestController
public final class TokenEndpoint {
  public static final String PATH = "/oauth2/token";

  private final ClientAuthentication clients;
  private final AccessTokens tokens;
  private final Discovery discovery;

  TokenEndpoint(ClientAuthentication clients, AccessTokens tokens, Discovery discovery) {
    this.discovery = discovery;
    this.clients = clients;
    this.tokens = tokens;
  }

  @PostMapping(PATH)
  ResponseEntity<Map<String, Object>> token(HttpServletRequest request) {
    String grantType = request.getParameter("grant_type");
    if (!"client_credentials".equals(grantType)) {
      throw error(
          grantType == null
              ? OAuth2ErrorCodes.INVALID_REQUEST
              : OAuth2ErrorCodes.UNSUPPORTED_GRANT_TYPE,
          "Send a form with grant_type=client_credentials.");
    }
    Login login = clients.prove(request, discovery.root(request) + PATH);
    String asked = Objects.toString(request.getParameter("scope"), "").strip();
    Set<String> held = login.grant().scopes();
    Set<String> scopes =
        asked.isEmpty() ? held : Scopes.granted(List.of(asked.split("\\s+", -1)), held);
    if (scopes.isEmpty()) {
      throw error(
          OAuth2ErrorCodes.INVALID_SCOPE,
          "This client may ask for " + String.join(" ", held) + ", or less.");
    }
    String token =
        tokens.sign(
            new Bearer(
                login.id(), login.generation(), scopes, Instant.now().plus(AccessTokens.LIFETIME)));
    return json(200)
        .body(
            Map.of(
                "access_token",
                token,
                "token_type",
                "Bearer",
                "expires_in",
                AccessTokens.LIFETIME.toSeconds(),
                "scope",
                String.join(" ", scopes)));
  }

  @ExceptionHandler
  ResponseEntity<Map<String, String>> refuse(OAuth2AuthenticationException refusal) {
    OAuth2Error error = refusal.getError();
    var answer =
        error.getErrorCode().equals(OAuth2ErrorCodes.INVALID_CLIENT)
            ? json(401).header(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"Headroom\"")
            : json(400);
    return answer.body(
        Map.of(
            "error",
            error.getErrorCode(),
            "error_description",
            Objects.toString(error.getDescription(), "The request is malformed.")));
  }

  static OAuth2AuthenticationException error(String code, String description) {
    return new OAuth2AuthenticationException(new OAuth2Error(code, description, null));
  }

  private static ResponseEntity.BodyBuilder json(int status) {
    return ResponseEntity.status(status)
        .contentType(MediaType.APPLICATION_JSON)
        .header(HttpHeaders.PRAGMA, "no-cache");
  }
}
