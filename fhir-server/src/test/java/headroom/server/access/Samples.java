package headroom.server.access;

import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import headroom.terminology.Systems;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Location;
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

  /** A stable patient at a scene beside Kent Hospital. */
  public static Encounter run(String number) {
    var scene = new Location();
    scene.setId("scene");
    scene.getPosition().setLatitude(41.71).setLongitude(-71.48);
    var run =
        new Encounter()
            .setStatus(Encounter.EncounterStatus.INPROGRESS)
            .setClass_(new Coding(Systems.ACT_CODE, "FLD", null))
            .setPriority(Acuity.STABLE.concept());
    run.addIdentifier().setSystem("urn:runs").setValue(number);
    run.addContained(scene);
    run.addLocation().setLocation(new Reference("#scene"));
    return run;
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
