package headroom.server.conformance;

import static headroom.server.conformance.RequestedCodes.text;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.server.exceptions.ResourceNotFoundException;
import headroom.server.access.Allowed;
import headroom.server.fhir.rest.FhirProvider;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ConceptMap;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code $translate}. */
@Component
public final class ConceptMapOperations implements FhirProvider {
  private final DefinitionCatalog catalog;

  ConceptMapOperations(DefinitionCatalog catalog) {
    this.catalog = catalog;
  }

  @Description("Translates a code with one concept map, or with every map that knows it.")
  @Allowed(scope = "")
  @Operation(
      name = "$translate",
      type = ConceptMap.class,
      idempotent = true,
      canonicalUrl = OperationDefinitions.FHIR + "ConceptMap-translate",
      returnParameters = {
        @OperationParam(name = "result", type = BooleanType.class, min = 1),
        @OperationParam(name = "message", type = StringType.class),
        @OperationParam(name = "match", max = OperationParam.MAX_UNLIMITED)
      })
  public Parameters translate(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The canonical URL of the map") @OperationParam(name = "url")
          @Nullable UriType url,
      @Description("The code") @OperationParam(name = "code") @Nullable CodeType code,
      @Description("The system of the code") @OperationParam(name = "system")
          @Nullable UriType system,
      @Description("A coding, in place of code and system") @OperationParam(name = "coding")
          @Nullable Coding coding,
      @Description("A concept, of which any one coding may match")
          @OperationParam(name = "codeableConcept")
          @Nullable CodeableConcept concept,
      @Description("The value set to translate from") @OperationParam(name = "source")
          @Nullable UriType source,
      @Description("The value set to translate into") @OperationParam(name = "target")
          @Nullable UriType target,
      @Description("The code system to translate into") @OperationParam(name = "targetsystem")
          @Nullable UriType targetSystem,
      @Description("Whether to read the maps backwards") @OperationParam(name = "reverse")
          @Nullable BooleanType reverse) {
    var question = RequestedCodes.of(system, code, null, coding, concept);
    boolean backwards = reverse != null && Boolean.TRUE.equals(reverse.getValue());
    DefinitionSet edition = catalog.current();
    List<ConceptMapRow> matches =
        maps(edition, id, text(url))
            .flatMap(map -> ConceptMapRow.allOf(map, edition))
            .map(mapping -> backwards ? mapping.reversed() : mapping)
            .filter(
                mapping -> question.codings().stream().anyMatch(mapping.from().concept()::matches))
            .filter(mapping -> allows(source, mapping.from().valueSet()))
            .filter(mapping -> allows(target, mapping.to().valueSet()))
            .filter(mapping -> allows(targetSystem, mapping.to().concept().system()))
            .toList();
    Parameters answer = new Parameters().addParameter("result", !matches.isEmpty());
    if (matches.isEmpty()) {
      answer.addParameter("message", "No translation is known for " + question);
    }
    for (ConceptMapRow mapping : matches) {
      Concept to = mapping.to().concept();
      var match = answer.addParameter().setName("match");
      match.addPart().setName("equivalence").setValue(new CodeType(mapping.equivalence().toCode()));
      match.addPart().setName("concept").setValue(new Coding(to.system(), to.code(), to.display()));
      match.addPart().setName("source").setValue(new UriType(mapping.map()));
    }
    return answer;
  }

  private static Stream<ConceptMap> maps(
      DefinitionSet edition, @Nullable IdType id, @Nullable String url) {
    if (id != null) {
      return Stream.of(edition.byId(ConceptMap.class, id));
    }
    if (url == null) {
      return edition.all(ConceptMap.class);
    }
    return Stream.of(
        edition
            .byUrl(ConceptMap.class, url)
            .orElseThrow(() -> new ResourceNotFoundException("Unknown concept map " + url)));
  }

  private static boolean allows(@Nullable UriType wanted, @Nullable String actual) {
    String value = text(wanted);
    return value == null || value.equals(actual);
  }
}
