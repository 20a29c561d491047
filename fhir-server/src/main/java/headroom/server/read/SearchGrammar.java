package headroom.server.read;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.server.storage.StoredTypes;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.OperationOutcome;

/** Refuses a search that holds what the server would otherwise ignore: that would widen it. */
final class SearchGrammar {
  private static final Set<String> COMMON = Set.of("_id", "_lastUpdated", "_has");
  private static final Set<String> RESULT =
      Set.of(
          "_count",
          "_offset",
          "_sort",
          "_total",
          "_include",
          "_revinclude",
          "_summary",
          "_elements",
          "_format",
          "_pretty");
  private static final Set<String> MODIFIERS =
      Set.of("exact", "contains", "not", "missing", "iterate", "exclude");

  private static final Pattern NEAR =
      Pattern.compile(
          "-?\\d{1,2}(\\.\\d+)?\\|-?\\d{1,3}(\\.\\d+)?(\\|\\d{1,4}(\\.\\d+)?(\\|km)?)?");

  /** Each value becomes a condition in SQL. */
  private static final int MOST_VALUES = 1000;

  /** Each repetition becomes a join. */
  private static final int MOST_CONDITIONS = 30;

  private SearchGrammar() {}

  static void check(String type, Query query) {
    List<String> known = StoredTypes.searchParameters(type);
    int values = 0;
    int conditions = 0;
    for (var parameter : query.parameters().entrySet()) {
      String[] parts = parameter.getKey().split("\\.", 2)[0].split(":", 3);
      String name = parts[0];
      if (!known.contains(name) && !COMMON.contains(name) && !RESULT.contains(name)) {
        throw refuse(
            parameter.getKey(),
            type
                + " has no such search parameter here; use _id, _lastUpdated, "
                + String.join(", ", known));
      }
      if (parts.length > 1
          && !name.equals("_has")
          && !MODIFIERS.contains(parts[1])
          && StoredTypes.named(parts[1]).isEmpty()) {
        throw refuse(
            parameter.getKey(),
            "the modifier :"
                + parts[1]
                + " is not supported; use :exact, :contains, :not, :missing or a resource type");
      }
      for (String value : parameter.getValue()) {
        if (value.indexOf('\0') >= 0) {
          throw refuse(name, "remove the NUL character");
        }
        if (parameter.getKey().endsWith("near") && !NEAR.matcher(value).matches()) {
          throw refuse(name, "give latitude|longitude|distance|km");
        }
        conditions++;
        values += value.split(",", -1).length;
      }
    }
    if (values > MOST_VALUES || conditions > MOST_CONDITIONS) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.TOOCOSTLY,
          "A search may have "
              + MOST_CONDITIONS
              + " parameters and "
              + MOST_VALUES
              + " values at most; split it.");
    }
  }

  /**
   * Refuses the condition of a conditional write when it would match more than its sender meant.
   */
  static void checkCondition(Query query) {
    boolean vague =
        query.parameters().isEmpty()
            || query.parameters().entrySet().stream()
                .anyMatch(
                    parameter ->
                        RESULT.contains(parameter.getKey().split(":", 2)[0])
                            || parameter.getValue().stream().anyMatch(String::isBlank));
    if (vague) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.INVALID,
          "A condition needs search parameters with values and nothing else, such as identifier=system|value.");
    }
  }

  private static BaseServerResponseException refuse(String field, String message) {
    return Outcomes.error(400, OperationOutcome.IssueType.NOTSUPPORTED, field, message);
  }
}
