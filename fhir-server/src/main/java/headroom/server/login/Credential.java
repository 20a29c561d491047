package headroom.server.login;

import java.util.Locale;

/** How a login proves itself, and what the server keeps in order to check that. */
public record Credential(Proof proof, String value) {
  /** The ways to prove a login. */
  public enum Proof {
    /** The value is the hash of a client's secret or of a person's password. */
    SECRET,
    /** The value is a JWK Set of public keys. */
    KEYS,
    /** The value is the URL of a JWK Set. */
    KEYS_URL,
    /** The value is the login's subject at the outside issuer. */
    OUTSIDE;

    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A client's secret is random and long, so a fast hash protects it as well as a slow one. */
  static Credential ofSecret(String secret) {
    return new Credential(Proof.SECRET, Secrets.hash(secret));
  }
}
