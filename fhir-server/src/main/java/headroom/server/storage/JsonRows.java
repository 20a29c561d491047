package headroom.server.storage;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.util.Collection;

/**
 * Rows as one parameter, for {@code json_to_recordset}. Unlike {@code unnest} it takes columns that
 * are arrays, and PostgreSQL keeps one plan for the statement whatever the number of rows.
 */
public final class JsonRows {
  private static final ObjectWriter JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).writer();

  private JsonRows() {}

  /** A component named {@code tokenSet} becomes the column {@code token_set}. */
  public static String of(Collection<? extends Record> rows) {
    try {
      return JSON.writeValueAsString(rows);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }
}
