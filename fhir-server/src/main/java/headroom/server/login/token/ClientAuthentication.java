package headroom.server.login.token;

import static java.util.Objects.requireNonNull;

import headroom.server.login.Login;
import headroom.server.login.Logins;
import headroom.server.login.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.server.authorization.InMemoryOAuth2AuthorizationService;
import org.springframework.security.oauth2.server.authorization.authentication.ClientSecretAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretBasicAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.ClientSecretPostAuthenticationConverter;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.security.web.authentication.DelegatingAuthenticationConverter;
import org.springframework.stereotype.Component;

/** Proves a client by its secret or by a signed assertion, with Spring's authorization server. */
@Component
final class ClientAuthentication {
  private final AuthenticationConverter converter =
      new DelegatingAuthenticationConverter(
          new ClientSecretBasicAuthenticationConverter(),
          new ClientSecretPostAuthenticationConverter());
  private final ProviderManager providers;

  ClientAuthentication(Logins logins) {
    var clients = new RegisteredClients(logins);
    // Consulted only for authorization codes, of which there are none.
    var codes = new InMemoryOAuth2AuthorizationService();
    var bySecret = new ClientSecretAuthenticationProvider(clients, codes);
    bySecret.setPasswordEncoder(new FastHash());
    providers = new ProviderManager(bySecret);
  }

  /** Who the request says that it is from. */
  Authentication claim(HttpServletRequest request) {
    Authentication claim = converter.convert(request);
    if (claim == null) {
      throw TokenEndpoint.error(
          OAuth2ErrorCodes.INVALID_CLIENT,
          "Send the client's id and secret by HTTP Basic, or a signed assertion.");
    }
    return claim;
  }

  Login prove(Authentication claim) {
    var proven = (OAuth2ClientAuthenticationToken) providers.authenticate(claim);
    return RegisteredClients.login(requireNonNull(proven.getRegisteredClient()));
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
