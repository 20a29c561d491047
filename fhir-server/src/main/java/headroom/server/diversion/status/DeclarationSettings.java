package headroom.server.diversion.status;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The settings under {@code headroom.declarations}.
 *
 * @param window how long ago a declaration may be dated and still take effect; the default of five
 *     minutes covers a slow clock and a short queue, and keeps a replayed backlog from acting
 */
@ConfigurationProperties("headroom.declarations")
public record DeclarationSettings(
    @DefaultValue("5m") @DurationUnit(ChronoUnit.MINUTES) Duration window) {
  public DeclarationSettings {
    if (window.compareTo(Duration.ofMinutes(1)) < 0 || window.compareTo(Duration.ofDays(1)) > 0) {
      throw new IllegalArgumentException("window must be from 1m to 1d, such as 15m");
    }
  }
}
