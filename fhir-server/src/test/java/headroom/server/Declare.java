package headroom.server;

import headroom.profiles.PlanCodes;
import headroom.terminology.ObservationCode;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;

/** Builds status declarations for tests. */
public final class Declare {
  private Declare() {}

  /** A declaration with components given as code, text, code, text. */
  public static Observation status(
      String plan, String facility, String status, String... components) {
    var observation =
        new Observation()
            .setStatus(Observation.ObservationStatus.FINAL)
            .setCode(ObservationCode.ED_STATUS.concept())
            .setSubject(new Reference("Location/" + facility))
            .setValue(new CodeableConcept(new Coding(PlanCodes.statuses(plan), status, null)));
    for (int i = 0; i < components.length; i += 2) {
      observation
          .addComponent()
          .setCode(ObservationCode.of(components[i]).orElseThrow().concept())
          .setValue(new StringType(components[i + 1]));
    }
    return observation;
  }

  /** A Rhode Island diversion. */
  public static Observation diverting(String facility) {
    return status("rhode-island", facility, "diverting", "authorized-by", "CEO");
  }

  /** Posts the declaration as its own facility's EHR. */
  public static Reply post(TestServer server, Observation declaration) {
    return server
        .as("ehr-" + declaration.getSubject().getReferenceElement().getIdPart())
        .post("Observation", declaration);
  }

  /** The facility's status on its Location, as {@code declared/effective}. */
  public static String shown(TestServer server, String facility) {
    var status =
        headroom.profiles.facility.StatusExtension.of(
                server.as("exchange").read(Location.class, facility))
            .orElseThrow();
    return status.declared().getCode() + "/" + status.effective().code();
  }
}
