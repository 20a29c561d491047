package headroom.server.login.session;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code headroom.session}.
 *
 * @param idle one shift
 * @param longest ends the session of a page that is left open, and so is never idle
 */
@ConfigurationProperties("headroom.session")
record SessionSettings(@DefaultValue("12h") Duration idle, @DefaultValue("7d") Duration longest) {
  SessionSettings {
    if (idle.toMinutes() < 2 || longest.compareTo(idle) < 0) {
      throw new IllegalArgumentException("idle must be 2m or more, and longest no less than idle");
    }
  }
}
