package headroom.server.movement.transport;

import headroom.profiles.InvalidResourceException;
import headroom.rules.engine.core.Check;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.view.Place;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Gives the engine the registered facilities that its plan does not have. */
@Component
public final class RegisteredPlaces {
  private final JdbcClient jdbc;

  RegisteredPlaces(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** Any registered facility. */
  public Place find(Plan plan, String id, String field) {
    return read(plan, id, field, "true");
  }

  /** A facility that a patient may be sent to. The engine judges the plan's own. */
  public Place destination(Plan plan, String id, String field) {
    return read(
        plan,
        id,
        field,
        "active and effective is distinct from 'closed' and (plan is null or declared is not null)");
  }

  private Place read(Plan plan, String id, String field, String usable) {
    if (plan.facilities().containsKey(id)) {
      return Place.of(plan.facility(id));
    }
    return jdbc.sql(
            "select id, name, latitude, longitude, "
                + usable
                + " as usable from facility where id = ?")
        .param(id)
        .query(
            (row, number) -> {
              if (!row.getBoolean("usable")) {
                throw new InvalidResourceException(
                    field,
                    row.getString("name") + " is closed or takes no patients; choose another");
              }
              return place(row);
            })
        .optional()
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    field,
                    "unknown facility "
                        + Check.quote(id)
                        + "; give the id of a registered Location"));
  }

  /** Reads a row of the table {@code facility}. */
  public static Place place(ResultSet row) throws SQLException {
    return new Place(
        row.getString("id"),
        row.getString("name"),
        row.getObject("latitude") == null
            ? null
            : new Position(row.getDouble("latitude"), row.getDouble("longitude")));
  }
}
