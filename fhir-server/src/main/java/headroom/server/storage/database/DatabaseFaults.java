package headroom.server.storage.database;

import ca.uhn.fhir.rest.server.exceptions.ResourceVersionConflictException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.dao.ConcurrencyFailureException;

/** Tells apart the failures that a retry cures from those of a database that is away. */
public final class DatabaseFaults {
  /** A serialisation failure, a deadlock, and a unique key that another writer took first. */
  private static final Set<String> CONFLICT_STATES = Set.of("40001", "40P01", "23505");

  /** Broken connections, exhausted resources, and a server that is stopping or starting. */
  private static final Pattern OUTAGE_STATES = Pattern.compile("08...|53...|57P0.");

  private DatabaseFaults() {}

  /** Whether the transaction lost to another, and may win when it runs again. */
  public static boolean isConflict(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof ResourceVersionConflictException
                    || cause instanceof ConcurrencyFailureException
                    || CONFLICT_STATES.contains(state(cause)));
  }

  public static boolean isOutage(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof SQLTransientConnectionException
                    || OUTAGE_STATES.matcher(state(cause)).matches()
                    // The pool's stand-in for a connection that it has found broken; it gives no
                    // state.
                    || (cause instanceof SQLException
                        && "Connection is closed".equals(cause.getMessage())));
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream();
  }

  private static String state(Throwable cause) {
    return cause instanceof SQLException sql ? Objects.toString(sql.getSQLState(), "") : "";
  }
}
