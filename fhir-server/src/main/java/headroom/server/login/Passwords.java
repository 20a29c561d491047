package headroom.server.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nulabinc.zxcvbn.Zxcvbn;
import headroom.profiles.InvalidResourceException;
import headroom.server.support.Secrets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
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

  /**
   * On zxcvbn's scale: about 100 million guesses or more, from its lists of common passwords, words
   * and patterns.
   */
  private static final int LEAST_SCORE = 3;

  /** What comes to mind first at this sign-in page. */
  private static final List<String> AT_HAND =
      List.of("headroom", "hospital", "emergency", "ambulance", "dispatch", "nurse", "medical");

  /** A shorter login, such as "ed", is inside many good passwords by chance. */
  private static final int TELLING_LENGTH = 4;

  private Passwords() {}

  static String random() {
    return Secrets.random().substring(0, GENERATED_LENGTH);
  }

  /** Refuses a password that is too short or too long, or that would be among the first guesses. */
  static Credential chosen(String login, String password) {
    if (password.length() < SHORTEST || password.getBytes(UTF_8).length > MOST_BYTES) {
      throw new InvalidResourceException(
          "password",
          "use " + SHORTEST + " characters or more, and " + MOST_BYTES + " bytes at most");
    }
    if (letters(login).length() >= TELLING_LENGTH && letters(password).contains(letters(login))) {
      throw new InvalidResourceException("password", "leave the login's own name out of it");
    }
    List<String> known =
        Stream.concat(AT_HAND.stream(), Stream.of(login.split("[._@-]", -1))).toList();
    if (new Zxcvbn().measure(password, known).getScore() < LEAST_SCORE) {
      throw new InvalidResourceException(
          "password",
          "this one is too common or too regular; use a few words that do not belong together");
    }
    return credential(password);
  }

  private static String letters(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  static Credential credential(String password) {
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
