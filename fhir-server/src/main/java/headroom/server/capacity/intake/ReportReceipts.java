package headroom.server.capacity.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Remembers what has been received, so that a resend is known for one on any node. */
@Component
public final class ReportReceipts {
  /** Two statements in one round trip: the second must see what the lock's last holder wrote. */
  private static final String LOCK_AND_FIND =
      """
      select pg_advisory_xact_lock(hashtextextended(?, 0));
      select resource from capacity_receipt where key = any (?) limit 1""";

  private final JdbcTemplate jdbc;

  ReportReceipts(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  /** A key made of these parts. Keys are stored, so the way that they are made cannot change. */
  public static UUID key(List<? extends @Nullable Object> parts) {
    Hasher hasher = Hashing.sha256().newHasher();
    parts.forEach(part -> hasher.putString(Objects.toString(part, ""), UTF_8).putByte((byte) 0));
    ByteBuffer hash = ByteBuffer.wrap(hasher.hash().asBytes());
    return new UUID(hash.getLong(), hash.getLong());
  }

  /** The id stored under any of the keys. Other senders for the facility wait until the commit. */
  public Optional<String> find(String facility, List<UUID> keys) {
    if (keys.isEmpty()) {
      return Optional.empty();
    }
    return Optional.ofNullable(
        jdbc.execute(
            LOCK_AND_FIND,
            (PreparedStatement statement) -> {
              statement.setString(1, CapacityLedger.lockName(facility));
              statement.setObject(2, keys.toArray(UUID[]::new));
              statement.execute();
              statement.getMoreResults();
              try (ResultSet found = statement.getResultSet()) {
                return found.next() ? found.getString(1) : null;
              }
            }));
  }

  /** Notes the id under which something with this key was last stored. */
  public void put(UUID key, String id) {
    jdbc.update(
        "insert into capacity_receipt values (?, ?) on conflict (key) do update set resource = excluded.resource",
        key,
        id);
  }
}
