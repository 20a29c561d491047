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
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Enumerations.SearchParamType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.MetadataResource;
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

  @Search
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
    List<R> found =
        source
            .apply(request)
            .filter(each -> meets(id, each.getIdPart(), DefinitionProvider::token))
            .filter(each -> meets(url, each, DefinitionProvider::canonical))
            .filter(each -> meets(version, each.getVersion(), DefinitionProvider::token))
            .filter(each -> meets(name, each.getName(), DefinitionProvider::text))
            .filter(each -> meets(title, each.getTitle(), DefinitionProvider::text))
            .filter(each -> meets(status, each.getStatus().toCode(), DefinitionProvider::token))
            .toList();
    return DefinitionPage.of(offset, count).bundle(found, this::present, request);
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
    return value.equals(wanted.getValue()) != (wanted.getModifier() == TokenParamModifier.NOT);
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
        value.toLowerCase(Locale.ROOT).indexOf(wanted.getValueNotNull().toLowerCase(Locale.ROOT));
    return wanted.isContains() ? at >= 0 : at == 0;
  }
}
