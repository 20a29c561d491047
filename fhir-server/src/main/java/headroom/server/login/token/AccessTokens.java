package headroom.server.login.token;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import headroom.server.login.SharedKeys;
import java.text.ParseException;
import java.time.Duration;
import java.util.Date;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** Signs and verifies the server's own access tokens, with a key that all nodes share. */
@Component
final class AccessTokens {
  /** The longest that SMART allows. */
  static final Duration LIFETIME = Duration.ofMinutes(5);

  private static final String GENERATION = "gen";

  private final ECKey key;

  AccessTokens(SharedKeys keys) throws JOSEException, ParseException {
    String fresh =
        new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate().toJSONString();
    key = ECKey.parse(keys.get("signing", fresh));
  }

  /** A token as RFC 9068 has it, from the server at this address for its FHIR base. */
  String sign(Bearer bearer, String root) {
    var token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.ES256)
                .type(new JOSEObjectType("at+jwt"))
                .keyID(key.getKeyID())
                .build(),
            new JWTClaimsSet.Builder()
                .issuer(root)
                .audience(root + "/fhir")
                .subject(bearer.login())
                .claim("client_id", bearer.login())
                .jwtID(UUID.randomUUID().toString())
                .issueTime(Date.from(bearer.expires().minus(LIFETIME)))
                .claim(GENERATION, bearer.generation())
                .claim("scope", String.join(" ", bearer.scopes()))
                .expirationTime(Date.from(bearer.expires()))
                .build());
    try {
      token.sign(new ECDSASigner(key));
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
    return token.serialize();
  }

  boolean namesOurKey(SignedJWT token) {
    return key.getKeyID().equals(token.getHeader().getKeyID());
  }

  Optional<Bearer> verify(SignedJWT token) throws JOSEException, ParseException {
    if (!token.verify(new ECDSAVerifier(key.toPublicJWK()))) {
      return Optional.empty();
    }
    JWTClaimsSet claims = token.getJWTClaimsSet();
    return Optional.of(
        new Bearer(
            claims.getSubject(),
            claims.getIntegerClaim(GENERATION),
            Set.of(claims.getStringClaim("scope").split(" ", -1)),
            claims.getExpirationTime().toInstant()));
  }
}
