package headroom.server.login.admin;

import headroom.server.Failure;
import headroom.server.login.Credential;
import headroom.server.tabular.Table;
import headroom.server.tabular.Text;
import headroom.server.tabular.Unreadable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a login something other than a generated secret or password. */
final class CredentialOptions {
  @Option(
      names = "--jwks",
      paramLabel = "FILE",
      description = "A client's public keys, as a JWK Set.")
  private @Nullable Path jwks;

  @Option(
      names = "--jwks-url",
      paramLabel = "URL",
      description = "Where a client publishes its public keys.")
  private @Nullable String jwksUrl;

  @Option(
      names = "--subject",
      paramLabel = "SUBJECT",
      description = "Its subject at the outside OpenID Connect issuer.")
  private @Nullable String subject;

  @Nullable Credential given() {
    try {
      return Credential.given(
          jwks == null ? null : Text.decode(Table.bytes(jwks)), jwksUrl, subject);
    } catch (Unreadable e) {
      throw new Failure("--jwks " + jwks + ": " + e.getMessage(), e);
    }
  }
}
