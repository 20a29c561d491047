package headroom.server.login.token;

import com.nimbusds.jwt.SignedJWT;
import java.text.ParseException;
import org.jspecify.annotations.Nullable;

/** Reads what a stranger sent as a JWT. */
final class Jwts {
  private Jwts() {}

  /** Null unless the header and the claims are both well formed. The signature is not checked. */
  static @Nullable SignedJWT parse(String text) {
    try {
      SignedJWT jwt = SignedJWT.parse(text);
      return jwt.getJWTClaimsSet() == null ? null : jwt;
    } catch (ParseException | RuntimeException e) {
      // Nimbus lets some malformed JSON, such as a header of null, out as an unchecked exception.
      return null;
    }
  }
}
