package headroom.server.diversion.reports;

import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The slots in rotations that runs hold, which the engine forgets once a run is finished. */
@Component
public final class RunSlots {
  private final JdbcClient jdbc;

  RunSlots(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The id of the rotation in which a run holds a slot. */
  public Optional<String> rotation(String plan, String run) {
    return jdbc.sql(
            "select rotation from report_run where plan = ? and id = ? and rotation is not null")
        .params(plan, run)
        .query(String.class)
        .optional();
  }
}
