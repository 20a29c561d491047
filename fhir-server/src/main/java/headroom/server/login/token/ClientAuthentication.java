package headroom.server.login.token;

import static java.util.Objects.requireNonNull;

import com.nimbusds.jwt.SignedJWT;
import headroom.server.login.FailedLogins;
import headroom.server.login.Login;
import headroom.server.login.Logins;
import headroom.server.login.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.server.authorization.InMemoryOAuth2AuthorizationService;
import org.springframework.security.oauth2.server.authorization.authentication.ClientSecretAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.JwtClientAssertionAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretBasicAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretPostAuthenticationConverter;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.security.web.authentication.DelegatingAuthenticationConverter;
import org.springframework.stereotype.Component;

/** Proves a client by its secret or by a signed assertion, with Spring's authorization server. */
@Component
final class ClientAuthentication {
  private static final ClientAuthenticationMethod ASSERTION =
      new ClientAuthenticationMethod("urn:ietf:params:oauth:client-assertion-type:jwt-bearer");

  private final AuthenticationConverter converter =
      new DelegatingAuthenticationConverter(
          ClientAuthentication::assertion,
          new ClientSecretBasicAuthenticationConverter(),
          new ClientSecretPostAuthenticationConverter());

  /** Spring consults this only for authorization codes, of which there are none. */
  private final InMemoryOAuth2AuthorizationService codes = new InMemoryOAuth2AuthorizationService();

  private final RegisteredClients clients;
  private final Assertions assertions;
  private final FailedLogins failures;

  ClientAuthentication(Logins logins, Assertions assertions, FailedLogins failures) {
    this.clients = new RegisteredClients(logins);
    this.assertions = assertions;
    this.failures = failures;
  }

  Login prove(HttpServletRequest request, String tokenUrl) {
    Authentication claim = claim(request);
    var bySecret = new ClientSecretAuthenticationProvider(clients, codes);
    bySecret.setPasswordEncoder(new FastHash());
    var byAssertion = new JwtClientAssertionAuthenticationProvider(clients, codes);
    byAssertion.setJwtDecoderFactory(
        client -> jwt -> assertions.verify(RegisteredClients.login(client), jwt, tokenUrl));
    try {
      var proven =
          (OAuth2ClientAuthenticationToken)
              new ProviderManager(bySecret, byAssertion).authenticate(claim);
      return RegisteredClients.login(requireNonNull(proven.getRegisteredClient()));
    } catch (OAuth2AuthenticationException e) {
      failures.clientFailed(claim.getName(), request);
      // Spring's own errors, which carry a link, would tell which ids exist.
      throw e.getError().getUri() == null
          ? e
          : unknown(
              "The client is not known, or its secret or signature (RS384 or ES384) is wrong.");
    }
  }

  private Authentication claim(HttpServletRequest request) {
    try {
      return Optional.ofNullable(converter.convert(request))
          .orElseThrow(
              () ->
                  unknown("Send the client's id and secret by HTTP Basic, or a signed assertion."));
    } catch (IllegalArgumentException e) {
      throw unknown("The client's id is missing.");
    }
  }

  /** Spring's converter insists on client_id, which SMART's clients do not send. */
  private static @Nullable Authentication assertion(HttpServletRequest request) {
    String assertion = request.getParameter("client_assertion");
    if (assertion == null) {
      return null;
    }
    if (!ASSERTION.getValue().equals(request.getParameter("client_assertion_type"))) {
      throw unknown("client_assertion_type must be " + ASSERTION.getValue());
    }
    SignedJWT jwt = Jwts.parse(assertion);
    if (jwt == null) {
      throw unknown("client_assertion must be a signed JWT.");
    }
    String subject = Objects.toString(jwt.getPayload().toJSONObject().get("sub"), "");
    return new OAuth2ClientAuthenticationToken(
        Objects.toString(request.getParameter("client_id"), subject), ASSERTION, assertion, null);
  }

  private static OAuth2AuthenticationException unknown(String description) {
    return TokenEndpoint.error(OAuth2ErrorCodes.INVALID_CLIENT, description);
  }

  private static final class FastHash implements PasswordEncoder {
    @Override
    public String encode(CharSequence secret) {
      return Secrets.hash(secret.toString());
    }

    @Override
    public boolean matches(CharSequence secret, String hash) {
      return Secrets.same(encode(secret), hash);
    }
  }
}
