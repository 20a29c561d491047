package headroom.server.login.token;

import headroom.server.login.Credential;
import headroom.server.login.Login;
import headroom.server.login.Logins;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.settings.ClientSettings;

/** Shows the client logins to Spring's authorization server. */
final class RegisteredClients implements RegisteredClientRepository {
  private static final String LOGIN = Login.class.getName();

  private final Logins logins;

  RegisteredClients(Logins logins) {
    this.logins = logins;
  }

  static Login login(RegisteredClient client) {
    return client.getClientSettings().getSetting(LOGIN);
  }

  @Override
  public @Nullable RegisteredClient findByClientId(String id) {
    return logins
        .find(id)
        .filter(
            login ->
                login.kind() == Login.Kind.CLIENT
                    && login.credential().proof() != Credential.Proof.OUTSIDE)
        .map(RegisteredClients::register)
        .orElse(null);
  }

  private static RegisteredClient register(Login login) {
    var client =
        RegisteredClient.withId(login.id())
            .clientId(login.id())
            .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
            .clientSettings(ClientSettings.builder().setting(LOGIN, login).build());
    if (login.credential().proof() == Credential.Proof.SECRET) {
      client
          .clientSecret(login.credential().value())
          .clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
          .clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_POST);
    } else {
      client.clientAuthenticationMethod(ClientAuthenticationMethod.PRIVATE_KEY_JWT);
    }
    return client.build();
  }

  @Override
  public @Nullable RegisteredClient findById(String id) {
    return findByClientId(id);
  }

  @Override
  public void save(RegisteredClient client) {
    throw new UnsupportedOperationException("Clients are changed through the registrar");
  }
}
