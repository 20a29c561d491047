package headroom.server.access;

import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/** What the tests of access and audit send. */
public final class Samples {
  private Samples() {}

  /** A declaration under the Rhode Island plan. */
  public static Observation status(String facility, String code) {
    var status =
        new Observation()
            .setStatus(Observation.ObservationStatus.FINAL)
            .setCode(ObservationCode.ED_STATUS.concept())
            .setSubject(new Reference("Location/" + facility))
            .setValue(
                new CodeableConcept(
                    new Coding(Canonical.codeSystem("rhode-island-status"), code, null)));
    status
        .addComponent()
        .setCode(ObservationCode.AUTHORIZED_BY.concept())
        .setValue(new StringType("Administrator on call"));
    return status;
  }

  /** A Bundle; the arguments after the type are method, URL and resource of each entry. */
  public static Bundle bundle(Bundle.BundleType type, Object... entries) {
    var bundle = new Bundle().setType(type);
    for (int i = 0; i < entries.length; i += 3) {
      bundle
          .addEntry()
          .setResource((Resource) entries[i + 2])
          .getRequest()
          .setMethod(Bundle.HTTPVerb.valueOf((String) entries[i]))
          .setUrl((String) entries[i + 1]);
    }
    return bundle;
  }
}
