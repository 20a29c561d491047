package headroom.server.fhir.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.param.ParameterUtil;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.util.UrlUtil;
import headroom.profiles.Outcomes;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;

/** The parameters of a search. The values of one name are ANDed. */
public record SearchQuery(Map<String, List<String>> parameters) {
  private static final Pattern REFERENCE =
      Pattern.compile("[A-Za-z]+/[A-Za-z0-9.-]+(/_history/[^/]+)?");

  /** Any request may have these. They shape the reply, and are no part of a condition. */
  public static final Set<String> OF_THE_REPLY =
      Set.of("_format", "_pretty", "_summary", "_elements");

  public static SearchQuery of(Map<String, String[]> parameters) {
    Map<String, List<String>> sorted = new TreeMap<>();
    parameters.forEach((name, values) -> sorted.put(name, List.of(values)));
    return new SearchQuery(sorted);
  }

  /** Reads a query string, or what follows the question mark of a URL. */
  public static SearchQuery parse(String url) {
    try {
      return of(UrlUtil.parseQueryString(url.substring(url.indexOf('?') + 1)));
    } catch (IllegalArgumentException e) {
      throw brokenEscape("query");
    }
  }

  /** Reads the condition of a write that came to this base. */
  public static SearchQuery condition(String url, String base) {
    return parse(url).without(OF_THE_REPLY).relativeTo(base);
  }

  /** The refusal of a query or a form that cannot be decoded. */
  public static BaseServerResponseException brokenEscape(String where) {
    return Outcomes.error(
        400,
        OperationOutcome.IssueType.INVALID,
        "The " + where + " has a % that is not followed by two hex digits; write it as %25.");
  }

  /** Refuses a parameter's value that PostgreSQL can neither store nor compare. */
  public static void refuseNul(String name, String value) {
    if (value.indexOf(0) >= 0) {
      throw Outcomes.error(
          400, OperationOutcome.IssueType.INVALID, name, "remove the NUL character");
    }
  }

  /** A token to search for, with the characters that FHIR's syntax reserves escaped. */
  public static String token(@Nullable String system, String value) {
    return ParameterUtil.escape(system == null ? "" : system) + "|" + ParameterUtil.escape(value);
  }

  Optional<String> first(String name) {
    return parameters.getOrDefault(name, List.of()).stream().findFirst();
  }

  SearchQuery with(String name, Object value) {
    Map<String, List<String>> changed = new TreeMap<>(parameters);
    changed.put(name, List.of(value.toString()));
    return new SearchQuery(changed);
  }

  SearchQuery and(String name, String value) {
    return and(new SearchQuery(Map.of(name, List.of(value))));
  }

  SearchQuery and(SearchQuery more) {
    Map<String, List<String>> changed = new TreeMap<>(parameters);
    more.parameters.forEach(
        (name, values) ->
            changed.merge(
                name,
                values,
                (old, added) -> Stream.concat(old.stream(), added.stream()).toList()));
    return new SearchQuery(changed);
  }

  public SearchQuery without(Collection<String> names) {
    Map<String, List<String>> changed = new TreeMap<>(parameters);
    names.forEach(changed::remove);
    return new SearchQuery(changed);
  }

  /** With references to this server in the relative form in which they are stored. */
  public SearchQuery relativeTo(String base) {
    String prefix = base + "/";
    Map<String, List<String>> changed = new TreeMap<>(parameters);
    changed.replaceAll(
        (name, values) ->
            name.equals("url") || name.equals("criteria") || name.endsWith("identifier")
                ? values
                : values.stream()
                    .map(value -> value.contains(prefix) ? relative(value, prefix) : value)
                    .toList());
    return new SearchQuery(changed);
  }

  private static String relative(String list, String prefix) {
    return Stream.of(list.split(",", -1))
        .map(
            one ->
                one.startsWith(prefix)
                        && REFERENCE.matcher(one.substring(prefix.length())).matches()
                    ? one.substring(prefix.length())
                    : one)
        .collect(Collectors.joining(","));
  }

  /** The query string, in one spelling whatever the order in which the names were given. */
  public String encoded() {
    return new TreeMap<>(parameters)
        .entrySet().stream()
            .flatMap(
                entry ->
                    entry.getValue().stream()
                        .map(
                            value ->
                                URLEncoder.encode(entry.getKey(), UTF_8).replace("%3A", ":")
                                    + "="
                                    + URLEncoder.encode(value, UTF_8)))
            .collect(Collectors.joining("&"));
  }
}
