package headroom.server.login.token;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import headroom.server.access.Caller;
import headroom.server.access.Scopes;
import headroom.server.login.Callers;
import headroom.server.login.outside.OutsideIssuer;
import java.text.ParseException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Finds the caller behind a bearer token. A signature is verified once, and then remembered. */
@Component
public final class BearerTokens {
  /** Several for each facility of the largest state; a forgotten one is only verified again. */
  private static final int REMEMBERED = 50_000;

  private final Cache<String, Bearer> verified =
      Caffeine.newBuilder().maximumSize(REMEMBERED).expireAfterWrite(AccessTokens.LIFETIME).build();
  private final AccessTokens ours;
  private final OutsideIssuer outside;
  private final Callers callers;

  BearerTokens(AccessTokens ours, OutsideIssuer outside, Callers callers) {
    this.outside = outside;
    this.ours = ours;
    this.callers = callers;
  }

  /** Empty when the token is malformed, forged or expired, or its login has since changed. */
  public Optional<Caller> caller(String token) {
    return Optional.ofNullable(verified.getIfPresent(token))
        .or(() -> verify(token))
        .filter(bearer -> Instant.now().isBefore(bearer.expires()))
        .flatMap(
            bearer ->
                callers
                    .unchanged(bearer.login(), bearer.generation())
                    .map(login -> login.caller(bearer.scopes())));
  }

  /** System scopes in an outside token can only narrow those of the login. */
  private Optional<Bearer> vouchedFor(JWTClaimsSet claims) {
    // Issuers give scopes as text or as a list, under either name.
    String listed = claims.getClaim("scope") + " " + claims.getClaim("scp");
    List<String> asked =
        Stream.of(listed.split("[\\s,\\[\\]]+", -1))
            .filter(scope -> scope.startsWith("system/"))
            .toList();
    return outside
        .login(claims)
        .map(
            login ->
                new Bearer(
                    login.id(),
                    login.generation(),
                    asked.isEmpty()
                        ? login.grant().scopes()
                        : Scopes.granted(asked, login.grant().scopes()),
                    claims.getExpirationTime().toInstant()));
  }

  private Optional<Bearer> verify(String token) {
    SignedJWT jwt = Jwts.parse(token);
    if (jwt == null) {
      return Optional.empty();
    }
    try {
      Optional<Bearer> bearer =
          ours.namesOurKey(jwt) ? ours.verify(jwt) : outside.verify(jwt).flatMap(this::vouchedFor);
      bearer.ifPresent(found -> verified.put(token, found));
      return bearer;
    } catch (ParseException | JOSEException e) {
      return Optional.empty();
    }
  }
}
