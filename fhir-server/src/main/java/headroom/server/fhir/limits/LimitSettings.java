package headroom.server.fhir.limits;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings under {@code headroom.limits}.
 *
 * @param body holds a full Bundle of reports, even pretty-printed
 * @param nesting a report inside a Bundle inside Parameters is under 20 deep
 * @param bundleEntries one transaction holds its locks to the end, so it must stay short
 * @param requestsPerSecond for each login and node; above what a node on two cores can serve
 * @param failedLogins for each login and address, in five minutes
 */
@ConfigurationProperties("headroom.limits")
public record LimitSettings(
    @DefaultValue("8MB") DataSize body,
    @DefaultValue("64") int nesting,
    @DefaultValue("1000") int bundleEntries,
    @DefaultValue("3000") int requestsPerSecond,
    @DefaultValue("10") int failedLogins) {
  /** A body is held in one array. */
  private static final DataSize LARGEST = DataSize.ofGigabytes(1);

  public LimitSettings {
    if (nesting < 1 || bundleEntries < 1 || requestsPerSecond < 1 || failedLogins < 1) {
      throw new IllegalArgumentException("every limit must be 1 or more");
    }
    if (body.toBytes() < 1 || body.compareTo(LARGEST) > 0) {
      throw new IllegalArgumentException("body must be between 1B and 1GB");
    }
  }
}
