package headroom.server.ops.metrics;

import headroom.server.support.Launch;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import org.springframework.boot.actuate.metrics.system.DiskSpaceMetricsBinder;
import org.springframework.stereotype.Component;

/** Measures the disk of the data folder. Spring would measure that of the working folder. */
@Component
final class DiskSpace extends DiskSpaceMetricsBinder {
  DiskSpace(Launch launch) {
    super(List.of(launch.dataDir().toFile()), Tags.empty());
  }
}
