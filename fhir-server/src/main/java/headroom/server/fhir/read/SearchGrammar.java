package headroom.server.fhir.read;

import ca.uhn.fhir.rest.api.RestSearchParameterTypeEnum;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry.SearchParamLookupContextEnum;
import headroom.profiles.Outcomes;
import headroom.server.storage.StoredTypes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.springframework.stereotype.Component;

/** Refuses a search that holds what the server would otherwise ignore: that would widen it. */
@Component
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

  /**
   * HAPI passes over a modifier that does not suit its parameter, and so may answer the opposite.
   */
  private static final Map<RestSearchParameterTypeEnum, List<String>> MODIFIERS =
      Map.of(
          RestSearchParameterTypeEnum.TOKEN, List.of("not", "missing"),
          RestSearchParameterTypeEnum.STRING, List.of("exact", "contains", "missing"),
          RestSearchParameterTypeEnum.DATE, List.of("missing"),
          RestSearchParameterTypeEnum.URI, List.of("missing"),
          RestSearchParameterTypeEnum.REFERENCE,
              Stream.concat(
                      Stream.of("missing"), StoredTypes.all().stream().map(Class::getSimpleName))
                  .toList());

  private static final Map<String, List<String>> OTHER_MODIFIERS =
      Map.of(
          "_include",
          List.of("iterate"),
          "_revinclude",
          List.of("iterate"),
          "_elements",
          List.of("exclude"));

  private static final Pattern REVERSE_LINK = Pattern.compile("_has:[^:]*:[^:]*:");

  private static final Pattern NEAR =
      Pattern.compile(
          "-?\\d{1,2}(\\.\\d+)?\\|-?\\d{1,3}(\\.\\d+)?(\\|\\d{1,4}(\\.\\d+)?(\\|km)?)?");

  /** Each value becomes a condition in SQL. */
  private static final int MOST_VALUES = 1000;

  /** Each repetition becomes a join. */
  private static final int MOST_CONDITIONS = 30;

  private final ISearchParamRegistry registry;

  SearchGrammar(ISearchParamRegistry registry) {
    this.registry = registry;
  }

  void check(String type, SearchQuery query) {
    List<String> known = StoredTypes.searchParameters(type);
    int values = 0;
    int conditions = 0;
    for (var parameter : query.parameters().entrySet()) {
      String name = parameter.getKey().split("[.:]", 2)[0];
      if (!known.contains(name) && !COMMON.contains(name) && !RESULT.contains(name)) {
        throw refuse(
            parameter.getKey(),
            type
                + " has no such search parameter here; use _id, _lastUpdated, "
                + String.join(", ", known));
      }
      checkModifiers(parameter.getKey());
      for (String value : parameter.getValue()) {
        checkValue(parameter.getKey(), value);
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

  /** Of the parameter itself, and of each link of a chain or a {@code _has}. */
  private void checkModifiers(String parameter) {
    for (String link : REVERSE_LINK.matcher(parameter).replaceAll("").split("\\.", -1)) {
      String[] parts = link.split(":", 2);
      if (parts.length > 1 && !modifiers(parts[0]).contains(parts[1])) {
        List<String> known = modifiers(parts[0]);
        throw refuse(
            parameter,
            parts[0]
                + " does not take :"
                + parts[1]
                + (known.isEmpty() ? ", or any modifier" : "; use :" + String.join(", :", known)));
      }
    }
  }

  /** A name is of one kind in all the stored types that have it. */
  private List<String> modifiers(String name) {
    return StoredTypes.all().stream()
        .map(Class::getSimpleName)
        .filter(type -> StoredTypes.searchParameters(type).contains(name))
        .findFirst()
        .map(type -> registry.getActiveSearchParam(type, name, SearchParamLookupContextEnum.SEARCH))
        .map(definition -> MODIFIERS.getOrDefault(definition.getParamType(), List.of()))
        .orElseGet(() -> OTHER_MODIFIERS.getOrDefault(name, List.of()));
  }

  private static void checkValue(String parameter, String value) {
    SearchQuery.refuseNul(parameter, value);
    if (parameter.endsWith("near") && !NEAR.matcher(value).matches()) {
      throw refuse(parameter, "give latitude|longitude|distance|km");
    } else if (parameter.endsWith(":missing") && !Set.of("true", "false").contains(value)) {
      throw refuse(parameter, "give true or false");
    } else if (parameter.equals("_sort") && value.contains("near")) {
      throw refuse(parameter, "for the nearest first, use Location/$capacity?near=");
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
