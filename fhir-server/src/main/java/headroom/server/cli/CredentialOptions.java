package headroom.server.cli;

import headroom.server.login.Credential;
import headroom.server.support.Failure;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.TextDecoder;
import headroom.server.support.tabular.UnreadableException;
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
          jwks == null ? null : TextDecoder.decode(Table.bytes(jwks)), jwksUrl, subject);
    } catch (UnreadableException e) {
      throw new Failure("--jwks " + jwks + ": " + e.getMessage(), e);
    }
  }
}
