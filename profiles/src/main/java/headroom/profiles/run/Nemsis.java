package headroom.profiles.run;

import static java.util.Objects.requireNonNull;

import headroom.terminology.Acuity;
import headroom.terminology.DestinationReason;
import headroom.terminology.Terminology;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ConceptMap;

/** The NEMSIS codes that patient care reports use, as the shipped ConceptMaps give them. */
public final class Nemsis {
  private static final Map<String, Coding> ACUITIES = targets("acuity-to-nemsis");
  private static final Map<String, Coding> REASONS = targets("destination-reason-to-nemsis");

  private Nemsis() {}

  /** The reason in Headroom's code and in that of NEMSIS. */
  public static CodeableConcept concept(DestinationReason reason) {
    return reason.concept().addCoding(requireNonNull(REASONS.get(reason.code())).copy());
  }

  /** NEMSIS has no FHIR system URL, so the code alone decides. */
  static Optional<Acuity> acuity(Coding coding) {
    return ACUITIES.entrySet().stream()
        .filter(entry -> entry.getValue().getCode().equals(coding.getCode()))
        .findFirst()
        .flatMap(entry -> Acuity.of(entry.getKey()));
  }

  private static Map<String, Coding> targets(String map) {
    var group = Terminology.get(ConceptMap.class, map).getGroupFirstRep();
    return group.getElement().stream()
        .collect(
            Collectors.toUnmodifiableMap(
                element -> element.getCode(),
                element ->
                    new Coding(
                        group.getTarget(),
                        element.getTargetFirstRep().getCode(),
                        element.getTargetFirstRep().getDisplay())));
  }
}
