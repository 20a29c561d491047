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
import java.util.UUID;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UriType;
import org.hl7.fhir.r4.model.ValueSet;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** {@code $expand} and {@code $validate-code} on a ValueSet. */
@Component
public final class ValueSetOperations implements FhirProvider {
  private final DefinitionCatalog catalog;

  ValueSetOperations(DefinitionCatalog catalog) {
    this.catalog = catalog;
  }

  @Description("Lists the codes of a value set.")
  @Allowed(scope = "")
  @Operation(
      name = "$expand",
      type = ValueSet.class,
      idempotent = true,
      canonicalUrl = OperationDefinitions.FHIR + "ValueSet-expand")
  public ValueSet expand(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The canonical URL of the value set") @OperationParam(name = "url")
          @Nullable UriType url,
      @Description("Its version") @OperationParam(name = "valueSetVersion")
          @Nullable StringType version,
      @Description("A value set of your own, in place of url") @OperationParam(name = "valueSet")
          @Nullable ValueSet given,
      @Description("Text that the code or the display must contain")
          @OperationParam(name = "filter")
          @Nullable StringType filter,
      @Description("How many codes to skip") @OperationParam(name = "offset")
          @Nullable IntegerType offset,
      @Description("How many codes to return; all by default") @OperationParam(name = "count")
          @Nullable IntegerType count,
      @Description("Makes no difference: every code is active") @OperationParam(name = "activeOnly")
          @Nullable BooleanType activeOnly,
      @Description("Makes no difference: no code is nested") @OperationParam(name = "excludeNested")
          @Nullable BooleanType excludeNested,
      @Description("Makes no difference: each code is given with its one display")
          @OperationParam(name = "includeDesignations")
          @Nullable BooleanType designations,
      @Description("Makes no difference: displays are in English")
          @OperationParam(name = "displayLanguage")
          @Nullable CodeType language) {
    var page = new DefinitionPage(number(offset, 0), number(count, Integer.MAX_VALUE));
    DefinitionSet edition = catalog.current();
    ValueSet valueSet = find(edition, id, text(url), text(version), given).copy();
    String wanted = Objects.requireNonNullElse(text(filter), "");
    List<Concept> members =
        ValueSetMembers.of(valueSet, edition).stream()
            .filter(each -> each.mentions(wanted))
            .toList();
    var expansion =
        new ValueSet.ValueSetExpansionComponent()
            .setIdentifier("urn:uuid:" + UUID.randomUUID())
            .setTimestampElement(DateTimeType.now())
            .setTotal(members.size())
            .setOffset(page.offset());
    for (Concept member : page.slice(members)) {
      expansion
          .addContains()
          .setSystem(member.system())
          .setCode(member.code())
          .setDisplay(member.display());
    }
    return valueSet.setExpansion(expansion);
  }

  @Description("Says whether a code is in a value set.")
  @Allowed(scope = "")
  @Operation(
      name = "$validate-code",
      type = ValueSet.class,
      idempotent = true,
      canonicalUrl = OperationDefinitions.FHIR + "ValueSet-validate-code",
      returnParameters = {
        @OperationParam(name = "result", type = BooleanType.class, min = 1),
        @OperationParam(name = "message", type = StringType.class),
        @OperationParam(name = "display", type = StringType.class)
      })
  public Parameters validateCode(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The canonical URL of the value set") @OperationParam(name = "url")
          @Nullable UriType url,
      @Description("Its version") @OperationParam(name = "valueSetVersion")
          @Nullable StringType version,
      @Description("A value set of your own, in place of url") @OperationParam(name = "valueSet")
          @Nullable ValueSet given,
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
    DefinitionSet edition = catalog.current();
    ValueSet valueSet = find(edition, id, text(url), text(version), given);
    return question.validateAgainst(
        ValueSetMembers.of(valueSet, edition),
        valueSet.hasUrl() ? valueSet.getUrl() : "the value set");
  }

  private static ValueSet find(
      DefinitionSet edition,
      @Nullable IdType id,
      @Nullable String url,
      @Nullable String version,
      @Nullable ValueSet given) {
    if (id != null) {
      return edition.byId(ValueSet.class, id);
    }
    if (given != null) {
      return given;
    }
    if (url == null) {
      throw new InvalidRequestException("Give the parameter url, or call ValueSet/<id>");
    }
    String canonical = version == null ? url : url + "|" + version;
    return edition
        .valueSet(canonical)
        .orElseThrow(() -> new ResourceNotFoundException("Unknown value set " + canonical));
  }

  private static int number(@Nullable IntegerType parameter, int otherwise) {
    return parameter == null || !parameter.hasValue() ? otherwise : parameter.getValue();
  }
}
