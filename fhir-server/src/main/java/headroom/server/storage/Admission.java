package headroom.server.storage;

import java.util.List;
import org.springframework.jdbc.core.RowCallbackHandler;

/**
 * The first half of a statement that stores reports. It decides which of them are stored, and may
 * write rows of its own for those, with no round trip of its own.
 *
 * @param queries those of a WITH. One is named {@code admitted}, and has a row for each report to
 *     store, with its id as {@code observation}.
 * @param reader is given each of those rows
 */
public record Admission(String queries, List<Object> parameters, RowCallbackHandler reader) {
  static Admission of(String id) {
    return new Admission("admitted as (select ?::text as observation)", List.of(id), row -> {});
  }
}
