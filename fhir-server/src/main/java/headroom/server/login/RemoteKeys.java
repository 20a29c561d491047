package headroom.server.login;

import com.nimbusds.jose.jwk.source.JWKSource;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import java.net.MalformedURLException;
import java.net.URI;
import java.time.Duration;

/** Public keys that another party publishes at a URL. */
public final class RemoteKeys {
  /** How long a request waits on another party's server, to connect and again to read. */
  public static final int WAIT_MILLIS = 3000;

  /** Room for dozens of keys with their certificates. */
  private static final int MOST_BYTES = 256 * 1024;

  /** How long a withdrawn key goes on working. */
  private static final Duration KEPT = Duration.ofMinutes(1);

  /** An unknown key id causes a fetch, and a stranger must not be able to cause many. */
  private static final Duration BETWEEN_FETCHES = Duration.ofSeconds(5);

  private RemoteKeys() {}

  public static JWKSource<SecurityContext> at(URI url) {
    try {
      return JWKSourceBuilder.create(
              url.toURL(), new DefaultResourceRetriever(WAIT_MILLIS, WAIT_MILLIS, MOST_BYTES))
          .cache(KEPT.toMillis(), 2L * WAIT_MILLIS)
          .refreshAheadCache(false)
          .rateLimited(BETWEEN_FETCHES.toMillis())
          .build();
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
