package headroom.server.conformance;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.IResourceProvider;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.subscriptions.PlanClock;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;

/** {@code $validate}, on one type. */
public final class ValidateOperation implements IResourceProvider {
  private final Class<? extends Resource> type;
  private final DefinitionCatalog catalog;
  private final DryRunWrite rehearsal;
  private final PlanClock clock;

  ValidateOperation(
      Class<? extends Resource> type,
      DefinitionCatalog catalog,
      DryRunWrite rehearsal,
      PlanClock clock) {
    this.type = type;
    this.catalog = catalog;
    this.rehearsal = rehearsal;
    this.clock = clock;
  }

  @Override
  public Class<? extends Resource> getResourceType() {
    return type;
  }

  @Description(
      "Checks a resource against FHIR, its profile and the checks of a write. Stores nothing.")
  @Allowed(scope = "")
  @Operation(
      name = "$validate",
      manualRequest = true,
      canonicalUrl = OperationDefinitions.FHIR + "Resource-validate")
  public OperationOutcome validate(
      @IdParam(optional = true) @Nullable IdType id,
      @Description("The resource; it may also be the whole body") @OperationParam(name = "resource")
          @Nullable IBaseResource resource,
      @Description(
              "With create or update, the write is also tried, under the plan's rules, and undone")
          @OperationParam(name = "mode")
          @Nullable CodeType mode,
      @Description("A further profile to check against") @OperationParam(name = "profile")
          @Nullable UriType profile,
      RequestDetails request) {
    // HAPI would refuse a malformed resource before it could be validated, so the body is read
    // here.
    var sent =
        ValidationInput.read(request, RequestedCodes.text(mode), RequestedCodes.text(profile));
    var validation = new Validation(catalog.current(), clock.now());
    validation.check(sent);
    if (sent.mode() != null && !validation.hasErrors()) {
      rehearsal
          .attempt(
              sent, id == null ? sent.resource().getIdPart() : id.getIdPart(), Caller.of(request))
          .forEach(validation::add);
    }
    return validation.outcome();
  }
}
