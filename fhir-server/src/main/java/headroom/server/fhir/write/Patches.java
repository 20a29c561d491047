package headroom.server.fhir.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.patch.FhirPatch;
import ca.uhn.fhir.jpa.patch.JsonPatchUtils;
import ca.uhn.fhir.rest.api.PatchTypeEnum;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.Binary;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Turns a JSON Patch or a FHIRPath Patch into a change to a resource. */
public final class Patches {
  private Patches() {}

  public static UnaryOperator<Resource> of(FhirContext fhir, PatchTypeEnum kind, String body) {
    return switch (kind) {
      case JSON_PATCH -> explained(resource -> JsonPatchUtils.apply(fhir, resource, body));
      case FHIR_PATCH_JSON -> of(fhir, fhir.newJsonParser().parseResource(Parameters.class, body));
      case FHIR_PATCH_XML -> of(fhir, fhir.newXmlParser().parseResource(Parameters.class, body));
      case XML_PATCH ->
          throw Outcomes.error(
              415,
              OperationOutcome.IssueType.NOTSUPPORTED,
              "Content-Type",
              "send a JSON Patch or a FHIRPath Patch");
    };
  }

  /** The patch in a Bundle entry: Parameters, or a Binary that holds a JSON Patch. */
  public static UnaryOperator<Resource> of(FhirContext fhir, @Nullable Resource patch) {
    if (patch instanceof Binary binary && binary.hasData()) {
      return of(fhir, PatchTypeEnum.JSON_PATCH, new String(binary.getData(), UTF_8));
    }
    if (!(patch instanceof Parameters)) {
      throw new InvalidResourceException(
          "resource", "a patch is a Parameters resource, or a Binary that holds a JSON Patch");
    }
    return explained(
        resource -> {
          new FhirPatch(fhir).apply(resource, patch);
          return resource;
        });
  }

  /** Applying a patch touches nothing but the patch and a copy, so any failure is the patch's. */
  private static UnaryOperator<Resource> explained(UnaryOperator<Resource> patch) {
    return resource -> {
      try {
        return patch.apply(resource);
      } catch (RuntimeException e) {
        throw Outcomes.error(
            400,
            OperationOutcome.IssueType.INVALID,
            "The patch cannot be applied: " + e.getMessage());
      }
    };
  }
}
