package headroom.server.fhir.read;

import headroom.profiles.Outcomes;
import headroom.server.storage.StoredTypes;
import headroom.server.storage.search.ParsedSearch;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome;

/** The checks of a request's search parameters that come before their meaning is read. */
public final class SearchChecks {
  private static final Set<String> OF_EVERY_TYPE =
      Set.of("_id", "_lastUpdated", "_has", SavedSearches.PARAMETER);
  private static final Set<String> OF_A_HISTORY =
      Set.of("_since", "_count", "_offset", "_format", "_pretty", "_summary", "_elements");

  /** Each value becomes a condition in SQL. */
  private static final int MOST_VALUES = 1000;

  /** Each repetition becomes a join. */
  private static final int MOST_CONDITIONS = 30;

  /** Room for the most values, each a system and a code. */
  private static final int MOST_CHARACTERS = 200_000;

  private SearchChecks() {}

  /** The parameters that the type does not have. One with a wrong modifier is not among them. */
  public static List<String> unknown(String type, SearchQuery query) {
    return query.parameters().keySet().stream()
        .filter(
            parameter -> {
              String name = parameter.split("[.:]", 2)[0];
              return !OF_EVERY_TYPE.contains(name)
                  && !ParsedSearch.RESULT_PARAMETERS.contains(name)
                  && !StoredTypes.searchParameters(type).contains(name);
            })
        .toList();
  }

  public static List<String> unknownToHistory(SearchQuery query) {
    return query.parameters().keySet().stream()
        .filter(name -> !OF_A_HISTORY.contains(name))
        .toList();
  }

  static void check(SearchQuery query) {
    int values = 0;
    int conditions = 0;
    long characters = 0;
    for (var parameter : query.parameters().entrySet()) {
      for (String value : parameter.getValue()) {
        SearchQuery.refuseNul(parameter.getKey(), value);
        conditions++;
        values += value.split(",", -1).length;
        characters += parameter.getKey().length() + value.length();
      }
    }
    if (values > MOST_VALUES || conditions > MOST_CONDITIONS || characters > MOST_CHARACTERS) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.TOOCOSTLY,
          "A search may have "
              + MOST_CONDITIONS
              + " parameters, "
              + MOST_VALUES
              + " values and "
              + MOST_CHARACTERS
              + " characters at most; split it.");
    }
    if (!query.first("_total").orElse("").matches("(?i)|none|estimated?|accurate")) {
      throw Outcomes.error(
          400, OperationOutcome.IssueType.INVALID, "_total", "give none, estimate or accurate");
    }
  }

  /**
   * Refuses the condition of a conditional write when it would match more than its sender meant.
   */
  static void checkCondition(SearchQuery query) {
    boolean vague =
        query.parameters().isEmpty()
            || query.parameters().entrySet().stream()
                .anyMatch(
                    parameter ->
                        ParsedSearch.RESULT_PARAMETERS.contains(parameter.getKey())
                            || parameter.getValue().stream().anyMatch(String::isBlank));
    if (vague) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.INVALID,
          "A condition needs search parameters with values and nothing else, such as identifier=system|value.");
    }
  }
}
