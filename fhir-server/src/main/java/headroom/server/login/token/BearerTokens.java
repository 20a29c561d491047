package headroom.server.login.token;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.SignedJWT;
import headroom.server.access.Caller;
import headroom.server.login.Callers;
import java.text.ParseException;
import java.time.Instant;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Finds the caller behind a bearer token. A signature is verified once, and then remembered. */
@Component
public final class BearerTokens {
  /** Several for each facility of the largest state; a forgotten one is only verified again. */
  private static final int REMEMBERED = 50_000;

  private final Cache<String, Bearer> verified =
      Caffeine.newBuilder().maximumSize(REMEMBERED).expireAfterWrite(AccessTokens.LIFETIME).build();
  private final AccessTokens ours;
  private final Callers callers;

  BearerTokens(AccessTokens ours, Callers callers) {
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

  private Optional<Bearer> verify(String token) {
    try {
      SignedJWT jwt = SignedJWT.parse(token);
      Optional<Bearer> bearer = ours.namesOurKey(jwt) ? ours.verify(jwt) : Optional.empty();
      bearer.ifPresent(found -> verified.put(token, found));
      return bearer;
    } catch (ParseException | JOSEException e) {
      return Optional.empty();
    }
  }
}
