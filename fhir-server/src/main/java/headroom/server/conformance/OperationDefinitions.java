package headroom.server.conformance;

import static java.util.stream.Collectors.groupingBy;

import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.method.OperationMethodBinding;
import ca.uhn.fhir.rest.server.method.OperationParameter;
import headroom.terminology.Canonical;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Enumerations.PublicationStatus;
import org.hl7.fhir.r4.model.Enumerations.SearchParamType;
import org.hl7.fhir.r4.model.OperationDefinition;
import org.hl7.fhir.r4.model.OperationDefinition.OperationKind;
import org.hl7.fhir.r4.model.OperationDefinition.OperationParameterUse;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.util.StringUtils;

/**
 * Describes each operation from the method that serves it, so the two cannot drift apart. HAPI's
 * own descriptions merge operations that share a name and change their URL with the host.
 */
public final class OperationDefinitions {
  /** The start of the canonical URL of each operation that FHIR itself defines. */
  static final String FHIR = "http://hl7.org/fhir/OperationDefinition/";

  /** The resource type of an operation that is the same on every stored type. */
  private static final String ANY_TYPE = "Resource";

  private final Map<String, OperationDefinition> byId = new TreeMap<>();

  /** One for each type and name, with an id such as {@code Location-capacity}. */
  public OperationDefinitions(RestfulServer server) {
    server.createConfiguration().collectMethodBindings().values().stream()
        .flatMap(List::stream)
        .filter(OperationMethodBinding.class::isInstance)
        .map(OperationMethodBinding.class::cast)
        .collect(groupingBy(OperationDefinitions::id))
        .forEach((id, methods) -> byId.put(id, describe(methods)));
  }

  Stream<OperationDefinition> all() {
    return byId.values().stream();
  }

  /** An operation that is known to be served; the type is empty for one on the whole server. */
  public OperationDefinition get(String type, String code) {
    return Objects.requireNonNull(
        byId.getOrDefault(id(type, code), byId.get(id(ANY_TYPE, code))), code);
  }

  private static String id(String type, String code) {
    return type.isEmpty() ? code : type + "-" + code;
  }

  private static String id(OperationMethodBinding method) {
    return id(type(method), method.getName().substring(1));
  }

  private static String type(OperationMethodBinding method) {
    return Objects.toString(method.getCanonicalUrl(), "").startsWith(FHIR + ANY_TYPE + "-")
        ? ANY_TYPE
        : Objects.toString(method.getResourceName(), "");
  }

  private static OperationDefinition describe(List<OperationMethodBinding> methods) {
    OperationMethodBinding first = methods.get(0);
    String id = id(first);
    var definition = new OperationDefinition();
    definition.setId(id);
    definition
        .setUrl(Canonical.operation(id))
        .setName(DefinitionNames.computable(id))
        .setStatus(PublicationStatus.ACTIVE)
        .setKind(OperationKind.OPERATION)
        .setCode(first.getName().substring(1))
        .setAffectsState(methods.stream().noneMatch(OperationMethodBinding::isIdempotent))
        .setSystem(methods.stream().anyMatch(OperationMethodBinding::isCanOperateAtServerLevel))
        .setType(methods.stream().anyMatch(OperationMethodBinding::isCanOperateAtTypeLevel))
        .setInstance(
            methods.stream().anyMatch(OperationMethodBinding::isCanOperateAtInstanceLevel));
    methods.stream()
        .map(OperationMethodBinding::getResourceName)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(definition::addResource);
    for (OperationMethodBinding method : methods) {
      if (StringUtils.hasText(method.getDescription())) {
        definition.setDescription(method.getDescription());
      }
      addOrigin(definition, Objects.toString(method.getCanonicalUrl(), ""));
      addInputs(definition, method);
    }
    addOutputs(definition, first);
    return definition;
  }

  /** FHIR's operations are narrowed to what is served. A guide's are known by the guide's URL. */
  private static void addOrigin(OperationDefinition definition, String canonical) {
    if (canonical.startsWith(FHIR)) {
      definition.setBase(canonical);
    } else if (!canonical.isBlank()) {
      definition.setUrl(canonical);
    }
  }

  private static void addInputs(OperationDefinition definition, OperationMethodBinding method) {
    for (var each : method.getParameters()) {
      if (each instanceof OperationParameter input
          && definition.getParameter().stream()
              .noneMatch(known -> known.getName().equals(input.getName()))) {
        var parameter =
            definition
                .addParameter()
                .setName(input.getName())
                .setUse(OperationParameterUse.IN)
                .setMin(input.getMin())
                .setMax(max(input.getMax()))
                .setType(Objects.requireNonNullElse(input.getParamType(), "string"))
                .setDocumentation(input.getDescription());
        if (input.getSearchParamType() != null) {
          parameter.setSearchType(SearchParamType.fromCode(input.getSearchParamType()));
        }
      }
    }
  }

  private static void addOutputs(OperationDefinition definition, OperationMethodBinding method) {
    for (var output : method.getReturnParams()) {
      addOutput(definition, output.getName(), Objects.requireNonNullElse(output.getType(), "Any"))
          .setMin(output.getMin())
          .setMax(max(output.getMax()));
    }
    Class<?> returned = method.getMethod().getReturnType();
    if (method.getReturnParams().isEmpty()
        && Resource.class.isAssignableFrom(returned)
        && returned != Parameters.class) {
      String type =
          Modifier.isAbstract(returned.getModifiers()) ? ANY_TYPE : returned.getSimpleName();
      addOutput(definition, "return", type).setMin(1).setMax("1");
    }
  }

  private static OperationDefinition.OperationDefinitionParameterComponent addOutput(
      OperationDefinition definition, String name, String type) {
    return definition.addParameter().setName(name).setUse(OperationParameterUse.OUT).setType(type);
  }

  private static String max(int max) {
    return max < 0 ? "*" : Integer.toString(max);
  }
}
