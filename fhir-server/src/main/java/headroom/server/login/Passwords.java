package headroom.server.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import headroom.profiles.InvalidResourceException;
import headroom.server.support.Secrets;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.bcrypt.BCrypt;

/** People's passwords. A person may choose one that can be guessed, so the hash is slow. */
public final class Passwords {
  /** About a quarter of a second for each guess. */
  private static final int COST = 12;

  private static final int SHORTEST = 12;

  /** All that bcrypt reads. */
  private static final int MOST_BYTES = 72;

  /** 96 bits, and still short enough to type. */
  private static final int GENERATED_LENGTH = 24;

  private Passwords() {}

  static String random() {
    return Secrets.random().substring(0, GENERATED_LENGTH);
  }

  static Credential credential(String password) {
    if (password.length() < SHORTEST || password.getBytes(UTF_8).length > MOST_BYTES) {
      throw new InvalidResourceException(
          "password",
          "use " + SHORTEST + " characters or more, and " + MOST_BYTES + " bytes at most");
    }
    return new Credential(Credential.Proof.SECRET, BCrypt.hashpw(password, BCrypt.gensalt(COST)));
  }

  /**
   * Whether this is the login's password or secret. It takes as long when there is no such login.
   */
  public static boolean prove(@Nullable Login login, String password) {
    String stored =
        login != null && login.credential().proof() == Credential.Proof.SECRET
            ? login.credential().value()
            : "";
    boolean person = login != null && login.kind() == Login.Kind.USER && !stored.isEmpty();
    boolean slow =
        password.getBytes(UTF_8).length <= MOST_BYTES
            && BCrypt.checkpw(password, person ? stored : BCrypt.gensalt(COST));
    return person ? slow : Secrets.same(Secrets.hash(password), stored);
  }
}
