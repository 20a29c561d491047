package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.method.ResourceParameter;
import headroom.profiles.Outcomes;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;

/** Reads the body of a request that HAPI has left unparsed. */
public final class RawBodies {
  private RawBodies() {}

  public static String text(RequestDetails request) {
    return new String(
        request.loadRequestContents(), ResourceParameter.determineRequestCharset(request));
  }

  /** Whether the body is FHIR JSON or XML, by its Content-Type. */
  public static boolean isFhir(RequestDetails request) {
    return RestfulServerUtils.determineRequestEncodingNoDefault(request) != null;
  }

  /** The body's Parameters; an empty body has none. */
  public static Parameters parameters(RequestDetails request) {
    String body = text(request);
    if (body.isBlank()) {
      return new Parameters();
    }
    EncodingEnum encoding = RestfulServerUtils.determineRequestEncodingNoDefault(request);
    if (encoding == null) {
      throw Outcomes.error(
          415,
          OperationOutcome.IssueType.NOTSUPPORTED,
          "Content-Type",
          "use application/fhir+json or application/fhir+xml");
    }
    return encoding.newParser(request.getFhirContext()).parseResource(Parameters.class, body);
  }
}
