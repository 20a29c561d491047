package headroom.server.conformance;

import ca.uhn.fhir.model.api.IQueryParameterAnd;
import ca.uhn.fhir.model.api.IQueryParameterOr;
import ca.uhn.fhir.model.api.IQueryParameterType;
import ca.uhn.fhir.rest.annotation.Count;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Offset;
import ca.uhn.fhir.rest.annotation.OptionalParam;
import ca.uhn.fhir.rest.annotation.Read;
import ca.uhn.fhir.rest.annotation.Search;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.param.StringAndListParam;
import ca.uhn.fhir.rest.param.StringParam;
import ca.uhn.fhir.rest.param.TokenAndListParam;
import ca.uhn.fhir.rest.param.TokenParam;
import ca.uhn.fhir.rest.param.TokenParamModifier;
import ca.uhn.fhir.rest.param.UriAndListParam;
import ca.uhn.fhir.rest.param.UriParam;
import ca.uhn.fhir.rest.param.UriParamQualifierEnum;
import ca.uhn.fhir.rest.server.IResourceProvider;
import ca.uhn.fhir.rest.server.exceptions.ResourceNotFoundException;
import ca.uhn.fhir.util.StringUtil;
import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.fhir.rest.Preferences;
import headroom.server.fhir.rest.WarningHeaders;
import headroom.server.storage.search.ParsedSearch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.Enumerations.SearchParamType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;

/** Reads and searches one type of definition, from memory. */
public final class DefinitionProvider<R extends MetadataResource> implements IResourceProvider {
  /** What {@link #search} takes. */
  static final Map<String, SearchParamType> PARAMETERS =
      Map.of(
          "_id",
          SearchParamType.TOKEN,
          "url",
          SearchParamType.URI,
          "version",
          SearchParamType.TOKEN,
          "name",
          SearchParamType.STRING,
          "title",
          SearchParamType.STRING,
          "status",
          SearchParamType.TOKEN);

  private static final Map<SearchParamType, Set<String>> MODIFIERS =
      Map.of(
          SearchParamType.TOKEN,
          Set.of("not"),
          SearchParamType.STRING,
          Set.of("exact", "contains"),
          SearchParamType.URI,
          Set.of("above", "below"));

  private final Class<R> type;
  private final Function<RequestDetails, Stream<R>> source;
  private final UnaryOperator<R> complete;

  /** {@code complete} does whatever is too costly to do for a definition that is not returned. */
  DefinitionProvider(
      Class<R> type, Function<RequestDetails, Stream<R>> source, UnaryOperator<R> complete) {
    this.type = type;
    this.source = source;
    this.complete = complete;
  }

  @Override
  public Class<R> getResourceType() {
    return type;
  }

  @Read
  public IBaseResource read(@IdParam IdType id, RequestDetails request) {
    return source
        .apply(request)
        .filter(each -> each.getIdPart().equals(id.getIdPart()))
        .findFirst()
        .map(this::present)
        .orElseThrow(() -> new ResourceNotFoundException(id));
  }

  @Search(allowUnknownParams = true)
  public Bundle search(
      @OptionalParam(name = "_id") @Nullable TokenAndListParam id,
      @OptionalParam(name = "url") @Nullable UriAndListParam url,
      @OptionalParam(name = "version") @Nullable TokenAndListParam version,
      @OptionalParam(name = "name") @Nullable StringAndListParam name,
      @OptionalParam(name = "title") @Nullable StringAndListParam title,
      @OptionalParam(name = "status") @Nullable TokenAndListParam status,
      @Offset @Nullable Integer offset,
      @Count @Nullable Integer count,
      RequestDetails request) {
    checkParameters(request);
    List<R> found =
        source
            .apply(request)
            .filter(each -> meets(id, each.getIdPart(), DefinitionProvider::token))
            .filter(each -> meets(url, each, DefinitionProvider::canonical))
            .filter(each -> meets(version, each.getVersion(), DefinitionProvider::token))
            .filter(each -> meets(name, each.getName(), DefinitionProvider::text))
            .filter(each -> meets(title, each.getTitle(), DefinitionProvider::text))
            .filter(each -> meets(status, each.getStatus(), DefinitionProvider::status))
            .toList();
    return DefinitionPage.of(offset, count).bundle(found, this::present, request);
  }

  /** Result parameters that do not apply, such as {@code _sort}, are left out of the links. */
  private static void checkParameters(RequestDetails request) {
    Map<String, String[]> heeded = new HashMap<>();
    request
        .getParameters()
        .forEach(
            (name, values) -> {
              String[] parts = name.split(":", 2);
              SearchParamType kind = PARAMETERS.get(parts[0]);
              if (kind != null
                  && parts.length > 1
                  && !parts[1].equals("missing")
                  && !MODIFIERS.getOrDefault(kind, Set.of()).contains(parts[1])) {
                throw Outcomes.error(
                    400,
                    OperationOutcome.IssueType.NOTSUPPORTED,
                    name,
                    parts[0] + " does not take :" + parts[1]);
              }
              if (kind != null
                  || SearchQuery.OF_THE_REPLY.contains(name)
                  || Set.of("_count", "_offset", "_total").contains(name)) {
                heeded.put(name, values);
              } else if (ParsedSearch.RESULT_PARAMETERS.contains(name)
                  || Preferences.isLenient(request)) {
                WarningHeaders.add(
                    request, List.of(name + ": no such parameter, so it was ignored"));
              } else {
                throw Outcomes.error(
                    400,
                    OperationOutcome.IssueType.NOTSUPPORTED,
                    name,
                    "definitions have no such search parameter; use "
                        + String.join(", ", new TreeSet<>(PARAMETERS.keySet())));
              }
            });
    request.setParameters(heeded);
  }

  private MetadataResource present(R definition) {
    MetadataResource copy = complete.apply(definition).copy();
    copy.setIdElement(new IdType(copy.fhirType(), definition.getIdPart()));
    return copy;
  }

  /** Repeated parameters must all hold; of the comma-separated values of each, one must. */
  private static <P extends IQueryParameterType, V> boolean meets(
      @Nullable IQueryParameterAnd<? extends IQueryParameterOr<P>> criteria,
      @Nullable V value,
      BiPredicate<P, V> matches) {
    return criteria == null
        || criteria.getValuesAsQueryTokens().stream()
            .allMatch(
                alternatives ->
                    alternatives.getValuesAsQueryTokens().stream()
                        .anyMatch(
                            wanted ->
                                wanted.getMissing() != null
                                    ? wanted.getMissing() == (value == null)
                                    : value != null && matches.test(wanted, value)));
  }

  private static boolean token(TokenParam wanted, String value) {
    return coded(wanted, "", value);
  }

  private static boolean status(TokenParam wanted, Enumerations.PublicationStatus status) {
    return coded(wanted, status.getSystem(), status.toCode());
  }

  private static boolean coded(TokenParam wanted, String system, String code) {
    boolean same =
        (wanted.getSystem() == null || wanted.getSystem().equals(system))
            && (wanted.getValueNotNull().isEmpty() || code.equals(wanted.getValue()));
    return same != (wanted.getModifier() == TokenParamModifier.NOT);
  }

  private static boolean canonical(UriParam wanted, MetadataResource definition) {
    if (wanted.getQualifier() == UriParamQualifierEnum.BELOW) {
      return definition.getUrl().startsWith(wanted.getValueNotNull());
    }
    if (wanted.getQualifier() == UriParamQualifierEnum.ABOVE) {
      return wanted.getValueNotNull().startsWith(definition.getUrl());
    }
    return DefinitionSet.isNamedBy(definition, wanted.getValueNotNull());
  }

  private static boolean text(StringParam wanted, String value) {
    if (wanted.isExact()) {
      return value.equals(wanted.getValue());
    }
    int at =
        StringUtil.normalizeStringForSearchIndexing(value)
            .indexOf(StringUtil.normalizeStringForSearchIndexing(wanted.getValueNotNull()));
    return wanted.isContains() ? at >= 0 : at == 0;
  }
}
