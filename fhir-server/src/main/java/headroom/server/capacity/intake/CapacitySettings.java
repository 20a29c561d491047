package headroom.server.capacity.intake;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The settings under {@code headroom.capacity}.
 *
 * @param staleAfter the age beyond which a count is stale; the default of four hours lets a
 *     hospital that reports hourly miss a few reports, but flags one that missed half a shift
 */
@ConfigurationProperties("headroom.capacity")
public record CapacitySettings(
    @DefaultValue("4h") @DurationUnit(ChronoUnit.MINUTES) Duration staleAfter) {
  public CapacitySettings {
    if (staleAfter.isNegative() || staleAfter.isZero()) {
      throw new IllegalArgumentException("stale-after must be a positive duration, such as 4h");
    }
  }
}
