package headroom.server.conformance;

import static headroom.server.conformance.RequestedCodes.text;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.exceptions.InvalidRequestException;
import ca.uhn.fhir.rest.server.exceptions.ResourceNotFoundException;
import headroom.server.access.Allowed;
import headroom.server.fhir.rest.FhirProvider;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code $lookup} and {@code $validate-code} on a CodeSystem. */
@Component
public final class CodeSystemOperations implements FhirProvider {
  private final DefinitionCatalog catalog;

  CodeSystemOperations(DefinitionCatalog catalog) {
    this.catalog = catalog;
  }

  @Description("Gives the display and the definition of a code.")
  @Allowed(scope = "")
  @Operation(
      name = "$lookup",
      type = CodeSystem.class,
      idempotent = true,
      canonicalUrl = OperationDefinitions.FHIR + "CodeSystem-lookup",
      returnParameters = {
        @OperationParam(name = "name", type = StringType.class, min = 1),
        @OperationParam(name = "version", type = StringType.class),
        @OperationParam(name = "display", type = StringType.class, min = 1),
        @OperationParam(name = "definition", type = StringType.class)
      })
  public Parameters lookup(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The code") @OperationParam(name = "code") @Nullable CodeType code,
      @Description("The system of the code") @OperationParam(name = "system")
          @Nullable UriType system,
      @Description("A coding, in place of code and system") @OperationParam(name = "coding")
          @Nullable Coding coding,
      @Description("The version of the system") @OperationParam(name = "version")
          @Nullable StringType version,
      @Description("Makes no difference: all that is known is given")
          @OperationParam(name = "property", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<CodeType> properties,
      @Description("Makes no difference: displays are in English")
          @OperationParam(name = "displayLanguage")
          @Nullable CodeType language) {
    var question = RequestedCodes.of(system, code, null, coding, null);
    CodeSystem found = find(id, null, text(version), question);
    Concept concept =
        Concept.allOf(found).stream()
            .filter(each -> question.codings().stream().anyMatch(each::matches))
            .findFirst()
            .orElseThrow(
                () -> new ResourceNotFoundException(question + " is not in " + describe(found)));
    return new Parameters()
        .addParameter("name", found.getName())
        .addParameter("version", found.getVersion())
        .addParameter("display", concept.display())
        .addParameter("definition", concept.definition());
  }

  @Description("Says whether a code is in a code system.")
  @Allowed(scope = "")
  @Operation(
      name = "$validate-code",
      type = CodeSystem.class,
      idempotent = true,
      canonicalUrl = OperationDefinitions.FHIR + "CodeSystem-validate-code",
      returnParameters = {
        @OperationParam(name = "result", type = BooleanType.class, min = 1),
        @OperationParam(name = "message", type = StringType.class),
        @OperationParam(name = "display", type = StringType.class)
      })
  public Parameters validateCode(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The canonical URL of the code system") @OperationParam(name = "url")
          @Nullable UriType url,
      @Description("Its version") @OperationParam(name = "version") @Nullable StringType version,
      @Description("The code") @OperationParam(name = "code") @Nullable CodeType code,
      @Description("The system of the code") @OperationParam(name = "system")
          @Nullable UriType system,
      @Description("A coding, in place of code and system") @OperationParam(name = "coding")
          @Nullable Coding coding,
      @Description("A concept, of which any one coding may match")
          @OperationParam(name = "codeableConcept")
          @Nullable CodeableConcept concept,
      @Description("A display to check as well") @OperationParam(name = "display")
          @Nullable StringType display) {
    var question = RequestedCodes.of(system, code, display, coding, concept);
    CodeSystem found = find(id, text(url), text(version), question);
    return question.validateAgainst(Concept.allOf(found), describe(found));
  }

  private CodeSystem find(
      @Nullable IdType id,
      @Nullable String url,
      @Nullable String version,
      RequestedCodes question) {
    DefinitionSet edition = catalog.current();
    if (id != null) {
      return edition.byId(CodeSystem.class, id);
    }
    List<String> named =
        (url != null ? Stream.of(url) : question.codings().stream().map(Coding::getSystem))
            .filter(Objects::nonNull)
            .map(each -> version == null ? each : each + "|" + version)
            .toList();
    if (named.isEmpty()) {
      throw new InvalidRequestException("Give the parameter system, or call CodeSystem/<id>");
    }
    return named.stream()
        .flatMap(each -> edition.codeSystem(each).stream())
        .findFirst()
        .orElseThrow(() -> new ResourceNotFoundException("Unknown code system " + named.get(0)));
  }

  private static String describe(CodeSystem system) {
    return system.getContent() == CodeSystem.CodeSystemContentMode.COMPLETE
        ? system.getUrl()
        : "the part of " + system.getUrl() + " that this server holds";
  }
}
