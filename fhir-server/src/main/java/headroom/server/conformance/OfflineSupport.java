package headroom.server.conformance;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.ConceptValidationOptions;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.context.support.ValidationSupportContext;
import headroom.terminology.Canonical;
import java.util.List;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.PrePopulatedValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.Measure;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.OperationOutcome.IssueSeverity;
import org.hl7.fhir.utilities.filesystem.ManagedFileAccess;
import org.hl7.fhir.utilities.http.ManagedWebAccess;
import org.jspecify.annotations.Nullable;

/** All that the validator knows: Headroom's definitions and FHIR's, with nothing fetched. */
final class OfflineSupport extends ValidationSupportChain {
  private final List<MetadataResource> definitions;

  OfflineSupport(FhirContext fhir, List<MetadataResource> definitions) {
    super(
        holding(fhir, definitions),
        new DefaultProfileValidationSupport(fhir),
        new CommonCodeSystemsTerminologyService(fhir),
        new InMemoryTerminologyServerValidationSupport(fhir),
        new SnapshotGeneratingValidationSupport(fhir));
    this.definitions = definitions;
    // A sender's own coding may stand beside one from the value set.
    setCodeableConceptValidationSuccessfulIfNotAllCodingsAreValid(true);
    // Given a StructureDefinition to check, the validator would download a package and cache it.
    ManagedWebAccess.setAccessPolicy(ManagedWebAccess.WebAccessPolicy.PROHIBITED);
    ManagedFileAccess.setAccessPolicy(ManagedFileAccess.FileAccessPolicy.PROHIBITED);
  }

  /** HAPI's holder of definitions drops Measures, against which reports are checked. */
  @Override
  public <T extends IBaseResource> @Nullable T fetchResource(@Nullable Class<T> type, String url) {
    if (type != null && type.equals(Measure.class)) {
      return definitions.stream()
          .filter(each -> each instanceof Measure && DefinitionSet.isNamedBy(each, url))
          .map(each -> type.cast(each.copy()))
          .findFirst()
          .orElse(null);
    }
    return super.fetchResource(type, url);
  }

  /** A code of someone else's system, which the server does not hold, is a warning and no error. */
  @Override
  public @Nullable CodeValidationResult validateCode(
      ValidationSupportContext context,
      ConceptValidationOptions options,
      @Nullable String system,
      String code,
      @Nullable String display,
      @Nullable String valueSet) {
    CodeValidationResult result =
        super.validateCode(context, options, system, code, display, valueSet);
    if (valueSet != null
        || system == null
        || system.startsWith(Canonical.BASE)
        || result == null
        || !String.valueOf(result.getMessage()).startsWith("CodeSystem is unknown")) {
      return result;
    }
    String message = system + "|" + code + " was not checked: this server does not hold the system";
    return new CodeValidationResult()
        .setCode(code)
        .setSeverity(IssueSeverity.WARNING)
        .setMessage(message)
        .addIssue(
            new CodeValidationIssue(
                message,
                IssueSeverity.WARNING,
                CodeValidationIssueCode.NOT_FOUND,
                CodeValidationIssueCoding.NOT_FOUND));
  }

  private static PrePopulatedValidationSupport holding(
      FhirContext fhir, List<MetadataResource> definitions) {
    var support = new PrePopulatedValidationSupport(fhir);
    definitions.forEach(definition -> support.addResource(definition.copy()));
    return support;
  }
}
