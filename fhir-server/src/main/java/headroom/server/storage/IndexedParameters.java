package headroom.server.storage;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.searchparam.SearchParameterMap;
import ca.uhn.fhir.jpa.searchparam.registry.ISearchParamProvider;
import ca.uhn.fhir.rest.api.server.IBundleProvider;
import ca.uhn.fhir.rest.server.SimpleBundleProvider;
import ca.uhn.fhir.rest.server.exceptions.ResourceNotFoundException;
import headroom.profiles.Definitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.instance.model.api.IIdType;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.SearchParameter;

/**
 * Gives HAPI the search parameters of {@link StoredTypes}, in place of the 1,400 of the standard.
 */
final class IndexedParameters implements ISearchParamProvider {
  private final List<IBaseResource> parameters = new ArrayList<>();

  IndexedParameters() {
    List<SearchParameter> known = new ArrayList<>(Definitions.searchParameters());
    List<SearchParameter> standard =
        FhirContext.forR4Cached().getValidationSupport().fetchAllSearchParameters();
    known.addAll(requireNonNull(standard));
    Map<String, SearchParameter> byUrl = new LinkedHashMap<>();
    for (Class<?> stored : StoredTypes.all()) {
      String type = stored.getSimpleName();
      for (String code : StoredTypes.searchParameters(type)) {
        SearchParameter definition = definition(known, type, code);
        SearchParameter used =
            byUrl.computeIfAbsent(definition.getUrl(), url -> withoutTypes(definition));
        used.addBase(type);
        used.setExpression(
            (used.hasExpression() ? used.getExpression() + " | " : "")
                + expression(definition, type));
      }
    }
    parameters.addAll(byUrl.values());
  }

  private static SearchParameter definition(List<SearchParameter> known, String type, String code) {
    return known.stream()
        .filter(one -> code.equals(one.getCode()) && (one.hasBase(type) || one.hasBase("Resource")))
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("No SearchParameter defines " + type + "." + code));
  }

  private static SearchParameter withoutTypes(SearchParameter definition) {
    SearchParameter copy = definition.copy();
    // A chained search tries every type that the parameter can point to.
    copy.getTarget().removeIf(target -> StoredTypes.named(target.getValue()).isEmpty());
    return copy.setBase(new ArrayList<>())
        .setExpression(null)
        .setStatus(Enumerations.PublicationStatus.ACTIVE);
  }

  /**
   * A shared parameter's expression is a union over all of its types; each write would try them
   * all.
   */
  private static String expression(SearchParameter definition, String type) {
    return Arrays.stream(definition.getExpression().split(" \\| ", -1))
        .map(path -> path.replaceFirst("^Resource\\.", type + "."))
        .filter(path -> path.startsWith(type + ".") || path.startsWith("(" + type + "."))
        .collect(Collectors.joining(" | "));
  }

  @Override
  public IBundleProvider search(SearchParameterMap query) {
    return new SimpleBundleProvider(parameters);
  }

  @Override
  public IBaseResource read(IIdType id) {
    throw new ResourceNotFoundException(id);
  }
}
