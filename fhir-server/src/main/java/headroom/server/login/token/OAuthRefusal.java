package headroom.server.login.token;

import com.nimbusds.oauth2.sdk.ErrorObject;

/** A request for a token that is refused, with one of OAuth's errors. */
final class OAuthRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorObject error;

  OAuthRefusal(ErrorObject error, String description) {
    super(description, null, false, false);
    this.error = error;
  }

  ErrorObject error() {
    return error;
  }
}
