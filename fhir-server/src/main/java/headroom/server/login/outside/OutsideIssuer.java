package headroom.server.login.outside;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import headroom.profiles.Outcomes;
import headroom.server.login.Login;
import headroom.server.login.Logins;
import headroom.server.login.RemoteKeys;
import headroom.server.support.Quota;
import java.io.IOException;
import java.text.ParseException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Verifies what the outside issuer signs. The issuer only says who someone is: what they may do
 * comes from the login that has their subject. It is first called when it is first needed, so the
 * server starts without it.
 */
@Component
public final class OutsideIssuer {
  private static final Logger log = LoggerFactory.getLogger(OutsideIssuer.class);

  /** What discovery found. */
  record Found(OIDCProviderMetadata metadata, JWSVerificationKeySelector<SecurityContext> keys) {}

  /** Keeps requests from piling up behind an issuer that is down. */
  private final Quota discoveries = new Quota(4, Duration.ofSeconds(5));

  private final IssuerSettings settings;
  private final Logins logins;
  private volatile @Nullable Found found;

  OutsideIssuer(IssuerSettings settings, Logins logins) {
    this.settings = settings;
    this.logins = logins;
  }

  /** The claims of an access token that the issuer made for this server. */
  public Optional<JWTClaimsSet> verify(SignedJWT token) throws ParseException {
    String audience = settings.audience();
    if (audience == null || !Objects.equals(settings.url(), token.getJWTClaimsSet().getIssuer())) {
      return Optional.empty();
    }
    var processor = new DefaultJWTProcessor<>();
    processor.setJWSTypeVerifier(
        new DefaultJOSEObjectTypeVerifier<>(
            JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null));
    processor.setJWSKeySelector(found().keys());
    processor.setJWTClaimsSetVerifier(
        new DefaultJWTClaimsVerifier<>(audience, null, Set.of("exp")));
    try {
      return Optional.of(processor.process(token, null));
    } catch (RateLimitReachedException e) {
      return Optional.empty();
    } catch (KeySourceException e) {
      throw unreachable(e);
    } catch (BadJOSEException | JOSEException e) {
      return Optional.empty();
    }
  }

  /**
   * The login that verified claims are about. An address counts only if the issuer stands by it.
   */
  public Optional<Login> login(JWTClaimsSet claims) {
    boolean doubtful =
        settings.subjectClaim().equals("email")
            && Boolean.FALSE.equals(claims.getClaim("email_verified"));
    return !doubtful && claims.getClaim(settings.subjectClaim()) instanceof String subject
        ? logins.findOutside(subject)
        : Optional.empty();
  }

  Found found() {
    Found known = found;
    if (known == null) {
      known = discover();
      found = known;
    }
    return known;
  }

  private Found discover() {
    try {
      if (!discoveries.take("")) {
        throw unavailable();
      }
      var metadata =
          OIDCProviderMetadata.resolve(
              new Issuer(settings.url()), RemoteKeys.WAIT_MILLIS, RemoteKeys.WAIT_MILLIS);
      return new Found(
          metadata,
          new JWSVerificationKeySelector<>(
              JWSAlgorithm.Family.SIGNATURE, RemoteKeys.at(metadata.getJWKSetURI())));
    } catch (GeneralException | IOException e) {
      throw unreachable(e);
    }
  }

  BaseServerResponseException unreachable(Exception cause) {
    log.warn("The issuer {} cannot be used: {}", settings.url(), cause.getMessage());
    return unavailable();
  }

  private static BaseServerResponseException unavailable() {
    return Outcomes.error(
        503, IssueType.TRANSIENT, "The outside issuer cannot be reached just now; try again.");
  }
}
