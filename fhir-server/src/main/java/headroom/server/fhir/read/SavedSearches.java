package headroom.server.fhir.read;

import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.support.Secrets;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Keeps a search that is too long for a URL, so that the links of its pages can name it instead.
 */
@Component
final class SavedSearches {
  static final String PARAMETER = "_saved";

  /** Half of the 8 KB that servers and proxies allow for a request's line and headers. */
  private static final int LONGEST_IN_A_LINK = 4000;

  /** More than a login pages through at one time. The one that was used longest ago goes first. */
  private static final int KEPT_PER_LOGIN = 100;

  /** These stay in the link, since they are read from the request itself. */
  private static final Set<String> OF_THE_PAGE =
      Set.of("_count", "_offset", "_format", "_pretty", "_summary", "_elements");

  private final JdbcClient jdbc;

  SavedSearches(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The query as a link can carry it. */
  SearchQuery shortened(SearchQuery query, Caller caller) {
    SearchQuery search = query.without(OF_THE_PAGE);
    String text = search.encoded();
    if (text.length() <= LONGEST_IN_A_LINK) {
      return query;
    }
    String id = Secrets.hash(text);
    jdbc.sql(
            "insert into saved_search values (?, ?, ?, clock_timestamp()) on conflict (login, id) do update set used = excluded.used")
        .params(caller.id(), id, text)
        .update();
    jdbc.sql(
            "delete from saved_search where login = ? and id in (select id from saved_search where login = ? order by used desc offset ?)")
        .params(caller.id(), caller.id(), KEPT_PER_LOGIN)
        .update();
    return query.without(search.parameters().keySet()).with(PARAMETER, id);
  }

  /** The query with the saved search that it names, if any, written out again. */
  SearchQuery restored(SearchQuery query, Caller caller) {
    return query
        .first(PARAMETER)
        .map(
            id -> {
              SearchQuery.refuseNul(PARAMETER, id);
              String text =
                  jdbc.sql("select query from saved_search where login = ? and id = ?")
                      .params(caller.id(), id)
                      .query(String.class)
                      .optional()
                      .orElseThrow(
                          () ->
                              Outcomes.error(
                                  410,
                                  OperationOutcome.IssueType.NOTFOUND,
                                  PARAMETER,
                                  "this login has no such search any more; send the search again"));
              return query.without(Set.of(PARAMETER)).and(SearchQuery.parse("?" + text));
            })
        .orElse(query);
  }
}
