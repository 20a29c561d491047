package headroom.server.storage.search;

import static headroom.server.storage.search.IndexedParameter.ANY_PARTITION;
import static headroom.server.storage.search.IndexedParameter.UNPARTITIONED;

import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamCoords;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamDate;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamString;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamToken;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamUri;
import ca.uhn.fhir.util.StringUtil;
import headroom.profiles.InvalidResourceException;
import headroom.rules.values.Position;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.instance.model.api.IIdType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.ResourceType;

/**
 * What one value of a parameter must be. Each factory takes the alternatives that commas separate.
 *
 * @param sql the condition on a row with the given alias
 * @param test the same for one of {@link IndexedParameter#valuesIn}
 * @param isIndexed whether an index finds the rows that match
 */
record ValueMatch(
    BiFunction<Bindings, String, String> sql, Predicate<Object> test, boolean isIndexed) {
  private static final Set<String> RESOURCE_TYPES =
      Stream.of(ResourceType.values())
          .map(ResourceType::name)
          .collect(Collectors.toUnmodifiableSet());

  private ValueMatch(BiFunction<Bindings, String, String> sql, Predicate<Object> test) {
    this(sql, test, true);
  }

  static ValueMatch anyValue(IndexedParameter parameter) {
    return new ValueMatch(parameter::owns, value -> true, false);
  }

  /** Tokens are indexed by three hashes, each of which takes in the parameter's name. */
  static ValueMatch tokens(IndexedParameter parameter, List<String> wanted, String field) {
    Set<Long> codes = new HashSet<>();
    Set<Long> systems = new HashSet<>();
    Set<Long> pairs = new HashSet<>();
    String type = parameter.type();
    String name = parameter.name();
    for (String token : wanted) {
      List<String> parts = Escapes.split(token, '|').stream().map(Escapes::plain).toList();
      String first = parts.get(0);
      String rest = String.join("|", parts.subList(1, parts.size()));
      if (parts.size() == 1) {
        codes.add(
            ResourceIndexedSearchParamToken.calculateHashValue(
                UNPARTITIONED, ANY_PARTITION, type, name, first));
      } else if (!rest.isBlank()) {
        pairs.add(
            ResourceIndexedSearchParamToken.calculateHashSystemAndValue(
                UNPARTITIONED, ANY_PARTITION, type, name, first, rest));
      } else if (!first.isBlank()) {
        systems.add(
            ResourceIndexedSearchParamToken.calculateHashSystem(
                UNPARTITIONED, ANY_PARTITION, type, name, first));
      } else {
        throw new InvalidResourceException(field, "give code, system|code, |code or system|");
      }
    }
    var columns =
        new TreeMap<>(
            Map.of("hash_value", codes, "hash_sys", systems, "hash_sys_and_value", pairs));
    columns.values().removeIf(Set::isEmpty);
    return new ValueMatch(
        (bindings, row) ->
            anyOf(
                columns.entrySet(),
                column ->
                    row + "." + column.getKey() + " in (" + bindings.of(column.getValue()) + ")"),
        value ->
            value instanceof ResourceIndexedSearchParamToken token
                && (codes.contains(token.getHashValue())
                    || systems.contains(token.getHashSystem())
                    || pairs.contains(token.getHashSystemAndValue())));
  }

  static ValueMatch exactStrings(IndexedParameter parameter, List<String> wanted) {
    List<String> texts = wanted.stream().map(Escapes::plain).toList();
    return new ValueMatch(
        (bindings, row) ->
            parameter.owns(bindings, row)
                + " and "
                + row
                + ".sp_value_exact in ("
                + bindings.of(texts)
                + ")",
        value ->
            value instanceof ResourceIndexedSearchParamString text
                && texts.contains(text.getValueExact()));
  }

  /** At the start of the text or anywhere in it, whatever the case and the accents. */
  static ValueMatch strings(IndexedParameter parameter, List<String> wanted, boolean anywhere) {
    List<String> parts =
        wanted.stream()
            .map(Escapes::plain)
            .map(StringUtil::normalizeStringForSearchIndexing)
            .toList();
    return new ValueMatch(
        (bindings, row) ->
            parameter.owns(bindings, row)
                + " and "
                + anyOf(
                    parts,
                    part ->
                        row
                            + ".sp_value_normalized like "
                            + bindings.of(
                                (anywhere ? "%" : "")
                                    + part.replaceAll("[%_\\\\]", "\\\\$0")
                                    + "%")),
        value ->
            value instanceof ResourceIndexedSearchParamString text
                && parts.stream()
                    .anyMatch(
                        anywhere
                            ? text.getValueNormalized()::contains
                            : text.getValueNormalized()::startsWith));
  }

  static ValueMatch uris(IndexedParameter parameter, List<String> wanted) {
    List<String> uris = wanted.stream().map(Escapes::plain).toList();
    return new ValueMatch(
        (bindings, row) ->
            parameter.owns(bindings, row)
                + " and "
                + row
                + ".sp_uri in ("
                + bindings.of(uris)
                + ")",
        value -> value instanceof ResourceIndexedSearchParamUri uri && uris.contains(uri.getUri()));
  }

  /** Of each list, one comparison must hold. */
  static ValueMatch dates(IndexedParameter parameter, List<List<DateComparison>> wanted) {
    return new ValueMatch(
        (bindings, row) ->
            parameter.owns(bindings, row)
                + wanted.stream()
                    .map(
                        list ->
                            " and "
                                + anyOf(
                                    list,
                                    one ->
                                        one.sql(
                                            bindings,
                                            row + ".sp_value_low",
                                            row + ".sp_value_high")))
                    .collect(Collectors.joining()),
        value ->
            value instanceof ResourceIndexedSearchParamDate date
                && wanted.stream()
                    .allMatch(
                        list ->
                            list.stream()
                                .anyMatch(
                                    one ->
                                        one.holds(
                                            date.getValueLow().toInstant(),
                                            date.getValueHigh().toInstant()))));
  }

  static ValueMatch circles(IndexedParameter parameter, List<SearchCircle> wanted) {
    return new ValueMatch(
        (bindings, row) ->
            parameter.owns(bindings, row)
                + " and "
                + anyOf(
                    wanted,
                    circle ->
                        circle.kilometresTo(bindings, row)
                            + " <= "
                            + bindings.of(circle.kilometres())),
        value ->
            value instanceof ResourceIndexedSearchParamCoords at
                && wanted.stream()
                    .anyMatch(
                        circle ->
                            circle
                                    .centre()
                                    .kilometresTo(new Position(at.getLatitude(), at.getLongitude()))
                                <= circle.kilometres()));
  }

  /**
   * Each is an id, a type and an id, or the URL of a resource on another server.
   *
   * @param types what a bare id may be
   */
  static ValueMatch references(
      IndexedParameter parameter, List<String> types, List<String> wanted, String field) {
    Set<String> urls = new HashSet<>();
    Map<String, Set<String>> ids = new TreeMap<>();
    for (String text : wanted) {
      IdType id = new IdType(Escapes.plain(text)).toVersionless();
      if (!id.hasIdPart()
          || (!id.hasBaseUrl()
              && id.hasResourceType()
              && !RESOURCE_TYPES.contains(id.getResourceType()))) {
        throw new InvalidResourceException(
            field, "give an id, or a type and an id as in Location/general");
      }
      if (id.hasBaseUrl()) {
        urls.add(id.getValue());
      } else {
        types.stream()
            .filter(type -> !id.hasResourceType() || type.equals(id.getResourceType()))
            .forEach(type -> ids.computeIfAbsent(type, key -> new HashSet<>()).add(id.getIdPart()));
      }
    }
    // The targets are looked up first, so that the planner has no further join to misjudge.
    boolean oneTarget = ids.values().stream().mapToInt(Set::size).sum() == 1;
    return new ValueMatch(
        (bindings, row) -> {
          List<String> ways = new ArrayList<>();
          if (!ids.isEmpty()) {
            String targets =
                "select res_id from hfj_resource where "
                    + anyOf(
                        ids.entrySet(),
                        ofType ->
                            "res_type = "
                                + bindings.of(ofType.getKey())
                                + " and fhir_id in ("
                                + bindings.of(ofType.getValue())
                                + ")");
            ways.add(
                row
                    + ".target_resource_id = "
                    + (oneTarget ? "(" + targets + ")" : "any(array(" + targets + "))"));
          }
          if (!urls.isEmpty()) {
            ways.add(row + ".target_resource_url in (" + bindings.of(urls) + ")");
          }
          return parameter.owns(bindings, row) + " and " + anyOf(ways, way -> way);
        },
        value ->
            value instanceof IIdType id
                && (id.hasBaseUrl()
                    ? urls.contains(id.toVersionless().getValue())
                    : ids.getOrDefault(id.getResourceType(), Set.of()).contains(id.getIdPart())));
  }

  static <T> String anyOf(Collection<T> alternatives, Function<T, String> sql) {
    return alternatives.isEmpty()
        ? "false"
        : alternatives.stream().map(sql).collect(Collectors.joining(") or (", "((", "))"));
  }
}
