package headroom.server.login.outside;

import headroom.server.login.Credential;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code headroom.issuer}.
 *
 * @param url the issuer, exactly as its tokens name it
 * @param audience what its access tokens for this server have in {@code aud}; none is accepted
 *     without it
 * @param clientId this server's id at the issuer; people cannot sign in there without it
 * @param subjectClaim the claim that is matched with a login's subject
 */
@ConfigurationProperties("headroom.issuer")
record IssuerSettings(
    @Nullable String url,
    @Nullable String audience,
    @Nullable String clientId,
    @Nullable String clientSecret,
    @DefaultValue("sub") String subjectClaim) {
  IssuerSettings {
    if (url != null && !Credential.isSafeUrl(url)) {
      throw new IllegalArgumentException("url must be an https address");
    }
    if ((url == null) != (audience == null && clientId == null)) {
      throw new IllegalArgumentException(
          "give url together with audience (for clients), client-id (for people), or both");
    }
  }
}
