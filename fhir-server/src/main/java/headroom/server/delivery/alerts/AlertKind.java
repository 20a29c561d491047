package headroom.server.delivery.alerts;

import headroom.rules.values.Coded;
import headroom.terminology.Terminology;
import java.util.Arrays;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.CommunicationRequest;

/** What an alert tells of, as in the CodeSystem {@code alert}. */
enum AlertKind implements Coded {
  INBOUND(true),
  REDIRECT(true),
  CONSULTATION(true),
  BED_OFFER(true),
  INCIDENT(true),
  PROPOSAL(true),
  MODE(false),
  APPROVAL(false),
  DUTY(false),
  CASUALTY(false),
  NOTE(false),
  STAND_DOWN(false);

  /** Whether it repeats until it is acknowledged, and goes to dispatch if it is not. */
  final boolean insistent;

  AlertKind(boolean insistent) {
    this.insistent = insistent;
  }

  static AlertKind of(CommunicationRequest alert) {
    String code = alert.getCategoryFirstRep().getCodingFirstRep().getCode();
    return Arrays.stream(values())
        .filter(kind -> kind.code().equals(code))
        .findFirst()
        .orElseThrow();
  }

  CodeableConcept concept() {
    CodeSystem system = Terminology.get(CodeSystem.class, "alert");
    String display =
        system.getConcept().stream()
            .filter(concept -> concept.getCode().equals(code()))
            .findFirst()
            .orElseThrow()
            .getDisplay();
    return new CodeableConcept(new Coding(system.getUrl(), code(), display));
  }
}
