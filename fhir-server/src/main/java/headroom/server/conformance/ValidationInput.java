package headroom.server.conformance;

import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.LenientErrorHandler;
import ca.uhn.fhir.parser.StrictErrorHandler;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.method.ResourceParameter;
import headroom.profiles.Outcomes;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Parameters.ParametersParameterComponent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * What was sent to {@code $validate}.
 *
 * @param resource as much of it as could be read
 * @param text the resource as JSON or XML, with its faults
 * @param malformed why a write would not have parsed it
 */
record ValidationInput(
    Resource resource,
    String text,
    @Nullable String malformed,
    @Nullable Mode mode,
    @Nullable String profile) {
  /** The validator spends seconds on each MB; a facility's full SAFR Bundle is under 0.1 MB. */
  private static final int MOST_BYTES = 2 << 20;

  /** The write to try. */
  enum Mode {
    CREATE,
    UPDATE
  }

  /** {@code mode} and {@code profile} are those of the URL; a Parameters body overrides them. */
  static ValidationInput read(
      RequestDetails request, @Nullable String mode, @Nullable String profile) {
    String text = body(request);
    EncodingEnum encoding =
        Objects.requireNonNullElseGet(
            RestfulServerUtils.determineRequestEncodingNoDefault(request),
            () -> EncodingEnum.detectEncoding(text));
    IParser parser =
        (encoding == EncodingEnum.XML ? EncodingEnum.XML : EncodingEnum.JSON)
            .newParser(request.getFhirContext());
    String malformed = null;
    Resource resource;
    try {
      resource =
          (Resource) parser.setParserErrorHandler(new StrictErrorHandler()).parseResource(text);
    } catch (DataFormatException e) {
      malformed = String.valueOf(e.getMessage()).replaceAll("HAPI-\\d+: ", "");
      resource =
          (Resource)
              parser
                  .setParserErrorHandler(new LenientErrorHandler(false).disableAllErrors())
                  .parseResource(text);
    }
    ValidationInput sent;
    if (resource instanceof Parameters wrapper) {
      Resource inner =
          part(wrapper, "resource")
              .map(ParametersParameterComponent::getResource)
              .orElseThrow(ValidationInput::nothingSent);
      sent =
          new ValidationInput(
              inner,
              parser.encodeResourceToString(inner),
              malformed,
              mode(value(wrapper, "mode", mode)),
              value(wrapper, "profile", profile));
    } else {
      sent = new ValidationInput(resource, text, malformed, mode(mode), profile);
    }
    if (!sent.resource.fhirType().equals(request.getResourceName())) {
      throw Outcomes.error(
          400,
          IssueType.INVALID,
          "resource",
          "send this to " + sent.resource.fhirType() + "/$validate");
    }
    return sent;
  }

  private static String body(RequestDetails request) {
    byte[] bytes = request.loadRequestContents();
    if (bytes.length == 0) {
      throw nothingSent();
    }
    if (bytes.length > MOST_BYTES) {
      throw Outcomes.error(
          413, IssueType.TOOCOSTLY, "$validate takes at most 2 MiB; send the entries one by one.");
    }
    return new String(bytes, ResourceParameter.determineRequestCharset(request))
        .replaceFirst("^\uFEFF", "");
  }

  private static @Nullable Mode mode(@Nullable String code) {
    return switch (Objects.requireNonNullElse(code, "profile")) {
      case "create" -> Mode.CREATE;
      case "update" -> Mode.UPDATE;
      case "profile" -> null;
      default ->
          throw Outcomes.error(
              400, IssueType.NOTSUPPORTED, "mode", "use create or update, or leave it out");
    };
  }

  private static @Nullable String value(
      Parameters wrapper, String name, @Nullable String otherwise) {
    return part(wrapper, name)
        .map(ParametersParameterComponent::getValue)
        .map(each -> each.primitiveValue())
        .orElse(otherwise);
  }

  private static Optional<ParametersParameterComponent> part(Parameters wrapper, String name) {
    return wrapper.getParameter().stream().filter(each -> name.equals(each.getName())).findFirst();
  }

  private static RuntimeException nothingSent() {
    return Outcomes.error(
        400,
        IssueType.REQUIRED,
        "resource",
        "send the resource to validate, as the body or as this parameter");
  }
}
