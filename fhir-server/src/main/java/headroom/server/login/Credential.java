package headroom.server.login;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import headroom.profiles.InvalidResourceException;
import headroom.server.support.Secrets;
import java.text.ParseException;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a login proves itself, and what the server keeps in order to check that. */
public record Credential(Proof proof, String value) {
  /** Plain HTTP would let anyone on the way put in keys of their own. */
  private static final Pattern SAFE_URL =
      Pattern.compile(
          "(https://[\\w.\\[\\]:-]+|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?)(/[\\w./~%?&=+:@-]*)?");

  private static final int FEWEST_RSA_BITS = 2048;

  /** The ways to prove a login. */
  public enum Proof {
    /** The value is the hash of a client's secret or of a person's password. */
    SECRET,
    /** The value is a JWK Set of public keys. */
    KEYS,
    /** The value is the URL of a JWK Set. */
    KEYS_URL,
    /** The value is the login's subject at the outside issuer. */
    OUTSIDE,
    /** The value is the hash of the token in a wall screen's link. */
    LINK;

    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A client's secret is random and long, so a fast hash protects it as well as a slow one. */
  static Credential ofSecret(String secret) {
    return new Credential(Proof.SECRET, Secrets.hash(secret));
  }

  /** A password that a person has chosen for this login. */
  public static Credential ofPassword(String login, String password) {
    return Passwords.chosen(login, password);
  }

  /** That of a person who has yet to choose a password. No password proves it. */
  static Credential awaited() {
    return new Credential(Proof.SECRET, "");
  }

  public boolean isAwaited() {
    return equals(awaited());
  }

  /** The credential that one of these gives, or null if all are absent. */
  public static @Nullable Credential given(
      @Nullable String jwks, @Nullable String jwksUrl, @Nullable String subject) {
    if (Stream.of(jwks, jwksUrl, subject).filter(Objects::nonNull).count() > 1) {
      throw new InvalidResourceException("jwks", "give only one of jwks, jwks-url and subject");
    }
    if (jwksUrl != null && !isSafeUrl(jwksUrl)) {
      throw new InvalidResourceException("jwks-url", "give an https address");
    }
    if (subject != null && !subject.matches("\\P{Cntrl}{1,255}")) {
      throw new InvalidResourceException("subject", "give 1 to 255 printable characters");
    }
    if (jwks != null) {
      return new Credential(Proof.KEYS, publicKeys(jwks).toString());
    }
    if (jwksUrl != null) {
      return new Credential(Proof.KEYS_URL, jwksUrl);
    }
    return subject == null ? null : new Credential(Proof.OUTSIDE, subject);
  }

  /** Whether keys from this address can be trusted: it is https, or on this machine. */
  public static boolean isSafeUrl(String url) {
    return SAFE_URL.matcher(url).matches();
  }

  private static JWKSet publicKeys(String json) {
    JWKSet keys;
    try {
      keys = JWKSet.parse(json);
    } catch (ParseException | RuntimeException e) {
      throw new InvalidResourceException(
          "jwks", "give a JWK Set, which looks like {\"keys\": [...]}");
    }
    if (keys.getKeys().stream().anyMatch(JWK::isPrivate)) {
      throw new InvalidResourceException(
          "jwks", "this holds a private key; give the public keys only");
    }
    if (keys.isEmpty() || !keys.getKeys().stream().allMatch(Credential::isUsable)) {
      throw new InvalidResourceException(
          "jwks", "give RSA keys of 2048 bits or more for RS384, or P-384 keys for ES384");
    }
    return keys;
  }

  private static boolean isUsable(JWK key) {
    return ((key instanceof RSAKey && key.size() >= FEWEST_RSA_BITS)
            || (key instanceof ECKey curve && curve.getCurve().equals(Curve.P_384)))
        && (key.getAlgorithm() == null || key.getAlgorithm().getName().matches("[RE]S384"));
  }
}
