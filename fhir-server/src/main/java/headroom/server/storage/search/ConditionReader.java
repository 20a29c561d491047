package headroom.server.storage.search;

import ca.uhn.fhir.rest.api.RestSearchParameterTypeEnum;
import headroom.profiles.InvalidResourceException;
import java.net.URI;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a search's parameters as conditions, and refuses whatever it could not honour. */
final class ConditionReader {
  /** Each link of a chain or a {@code _has} is two joins. */
  private static final int MOST_LINKS = 5;

  private final SearchCatalog catalog;
  private final String field;
  private final boolean withTags;

  private ConditionReader(SearchCatalog catalog, String field, boolean withTags) {
    this.catalog = catalog;
    this.field = field;
    this.withTags = withTags;
  }

  /**
   * The conditions of one parameter, each of whose values must hold. R4 has an empty one ignored.
   *
   * @param withTags whether {@code _tag} is allowed, which no SQL can test
   */
  static List<SearchCondition> read(
      SearchCatalog catalog, String type, String parameter, List<String> values, boolean withTags) {
    var reader = new ConditionReader(catalog, parameter, withTags);
    return reader.conditions(
        type,
        parameter,
        values.stream().filter(value -> !value.isBlank()).map(reader::alternatives).toList(),
        0);
  }

  private List<String> alternatives(String value) {
    List<String> alternatives =
        Escapes.split(value, ',').stream().filter(one -> !one.isBlank()).toList();
    if (alternatives.isEmpty()) {
      throw refusal("give it a value");
    }
    return alternatives;
  }

  private List<SearchCondition> conditions(
      String type, String name, List<List<String>> values, int links) {
    if (links > MOST_LINKS) {
      throw refusal("follow " + MOST_LINKS + " references at most");
    }
    String[] has = name.split(":", 4);
    if (has[0].equals("_has")) {
      if (has.length < 4) {
        throw refusal("write it as _has:Type:reference:parameter");
      }
      IndexedParameter link = catalog.reference(has[1], has[2], field);
      return each(
          conditions(has[1], has[3], values, links + 1),
          inner -> new SearchCondition.Linked(link, true, has[1], inner));
    }
    String[] chain = name.split("\\.", 2);
    String[] first = chain[0].split(":", 2);
    String modifier = first.length > 1 ? first[1] : null;
    if (chain.length > 1) {
      IndexedParameter link = catalog.reference(type, first[0], field);
      String target = catalog.target(link, modifier, chain[1], field);
      return each(
          conditions(target, chain[1], values, links + 1),
          inner -> new SearchCondition.Linked(link, false, target, inner));
    }
    return switch (first[0]) {
      case "_id" -> {
        allow(first[0], modifier, List.of());
        yield each(
            values,
            ids ->
                new SearchCondition.Ids(
                    ids.stream()
                        .map(id -> id.substring(id.lastIndexOf('/') + 1))
                        .collect(Collectors.toSet())));
      }
      case "_lastUpdated" -> {
        allow(first[0], modifier, List.of());
        yield each(values, dates -> new SearchCondition.LastUpdated(comparisons(dates)));
      }
      default ->
          indexed(
              withTags && first[0].equals(IndexedParameter.TAG)
                  ? new IndexedParameter(
                      type, first[0], RestSearchParameterTypeEnum.TOKEN, List.of(), List.of())
                  : catalog.parameter(type, first[0], field),
              modifier,
              values,
              links > 0);
    };
  }

  private List<SearchCondition> indexed(
      IndexedParameter parameter,
      @Nullable String modifier,
      List<List<String>> values,
      boolean linked) {
    List<String> ofItsKind =
        switch (parameter.kind()) {
          case TOKEN -> List.of("not");
          case STRING -> List.of("exact", "contains");
          case REFERENCE -> parameter.targets();
          default -> List.of();
        };
    allow(
        parameter.name(),
        modifier,
        Stream.concat(ofItsKind.stream(), Stream.of("missing")).toList());
    if ("missing".equals(modifier)) {
      return each(
          values,
          value ->
              new SearchCondition.HasValue(
                  parameter, ValueMatch.anyValue(parameter), !isTrue(value)));
    }
    if (parameter.kind() == RestSearchParameterTypeEnum.DATE && !linked && !values.isEmpty()) {
      // A resource has one value of a date at most, so both ends of a range can bound one index
      // scan. Behind a link, each end may be met by another resource.
      return List.of(
          new SearchCondition.HasValue(
              parameter,
              ValueMatch.dates(parameter, values.stream().map(this::comparisons).toList()),
              true));
    }
    return each(
        values,
        wanted ->
            new SearchCondition.HasValue(
                parameter, match(parameter, modifier, wanted), !"not".equals(modifier)));
  }

  private ValueMatch match(
      IndexedParameter parameter, @Nullable String modifier, List<String> wanted) {
    return switch (parameter.kind()) {
      case TOKEN -> ValueMatch.tokens(parameter, wanted, field);
      case STRING ->
          "exact".equals(modifier)
              ? ValueMatch.exactStrings(parameter, wanted)
              : ValueMatch.strings(parameter, wanted, modifier != null);
      case URI -> ValueMatch.uris(parameter, wanted);
      case DATE -> ValueMatch.dates(parameter, List.of(comparisons(wanted)));
      case REFERENCE ->
          ValueMatch.references(
              parameter, modifier == null ? parameter.targets() : List.of(modifier), wanted, field);
      case SPECIAL ->
          ValueMatch.circles(parameter, wanted.stream().map(SearchCircle::parse).toList());
      default -> throw parameter.unsupported();
    };
  }

  private List<DateComparison> comparisons(List<String> dates) {
    return dates.stream().map(date -> DateComparison.parse(date, field)).toList();
  }

  private boolean isTrue(List<String> value) {
    if (!value.equals(List.of("true")) && !value.equals(List.of("false"))) {
      throw refusal("give true or false");
    }
    return value.contains("true");
  }

  private void allow(String name, @Nullable String modifier, List<String> known) {
    if (modifier != null && !known.contains(modifier)) {
      throw refusal(
          name
              + " does not take :"
              + modifier
              + (known.isEmpty() ? ", or any modifier" : "; use :" + String.join(", :", known)));
    }
  }

  private static <T> List<SearchCondition> each(
      List<T> values, Function<T, SearchCondition> condition) {
    return values.stream().map(condition).toList();
  }

  private InvalidResourceException refusal(String problem) {
    return new InvalidResourceException(field, problem);
  }
}
