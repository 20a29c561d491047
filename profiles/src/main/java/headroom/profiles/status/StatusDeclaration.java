package headroom.profiles.status;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NeedCodes;
import headroom.terminology.Canonical;
import headroom.terminology.Need;
import headroom.terminology.ObservationCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * What a status Observation says.
 *
 * @param status its codings, of which the plan's own or a common one is used
 * @param at when the sender says that it was declared, if it says
 * @param start the start of a period, which may lie ahead
 * @param end when the status ends by itself
 * @param ends with the normal status, the one status to end
 */
public record StatusDeclaration(
    List<Coding> status,
    @Nullable String service,
    @Nullable String reason,
    @Nullable String authorizedBy,
    List<String> affects,
    @Nullable Instant at,
    @Nullable Instant start,
    @Nullable Instant end,
    @Nullable String ends) {
  public StatusDeclaration(
      List<Coding> status,
      @Nullable String service,
      @Nullable String reason,
      @Nullable String authorizedBy,
      List<String> affects,
      @Nullable Instant at,
      @Nullable Instant start,
      @Nullable Instant end) {
    this(status, service, reason, authorizedBy, affects, at, start, end, null);
  }

  public static final String URL = Canonical.structure("status-declaration");

  /** Reasons are read out on the radio and kept in the plan's running state. */
  private static final int LONGEST_TEXT = 1000;

  private static final Set<ObservationStatus> IN_FORCE =
      Set.of(ObservationStatus.FINAL, ObservationStatus.AMENDED, ObservationStatus.CORRECTED);

  public static boolean is(Observation observation) {
    return ObservationCode.ED_STATUS.isIn(observation.getCode());
  }

  /** Refuses a new declaration that its sender does not stand behind. */
  public static void requireFinal(Observation observation) {
    if (!observation.hasStatus() || !IN_FORCE.contains(observation.getStatus())) {
      throw new InvalidResourceException(
          "Observation.status", "a declaration acts at once, so send it as final");
    }
  }

  /** Reads and checks a declaration, as far as that can be done without its plan. */
  public static StatusDeclaration read(Observation observation) {
    if (!observation.hasValueCodeableConcept()
        || observation.getValueCodeableConcept().getCoding().stream().noneMatch(Coding::hasCode)) {
      throw new InvalidResourceException(
          "Observation.valueCodeableConcept",
          "give the status as a coding of the plan's status code system");
    }
    Map<ObservationCode, String> texts = new EnumMap<>(ObservationCode.class);
    Set<String> affects = new LinkedHashSet<>();
    for (int i = 0; i < observation.getComponent().size(); i++) {
      readComponent(
          observation.getComponent().get(i), "Observation.component[" + i + "]", texts, affects);
    }
    Instant at = null;
    Instant start = null;
    Instant end = null;
    if (observation.getEffective() instanceof BaseDateTimeType moment) {
      at = FhirTimes.read(moment, "Observation.effectiveDateTime");
    } else if (observation.getEffective() instanceof Period period) {
      start =
          period.hasStart()
              ? FhirTimes.read(period.getStartElement(), "Observation.effectivePeriod.start")
              : null;
      end =
          period.hasEnd()
              ? FhirTimes.read(period.getEndElement(), "Observation.effectivePeriod.end")
              : null;
      if (start != null && end != null && !end.isAfter(start)) {
        throw new InvalidResourceException(
            "Observation.effectivePeriod.end", "it must be later than the start");
      }
    } else if (observation.hasEffective()) {
      throw new InvalidResourceException(
          "Observation.effective",
          "give effectiveDateTime, or effectivePeriod for a planned outage");
    }
    return new StatusDeclaration(
        observation.getValueCodeableConcept().getCoding(),
        texts.get(ObservationCode.SERVICE),
        texts.get(ObservationCode.REASON),
        texts.get(ObservationCode.AUTHORIZED_BY),
        List.copyOf(affects),
        at,
        start,
        end,
        texts.get(ObservationCode.ENDS));
  }

  private static void readComponent(
      ObservationComponentComponent component,
      String field,
      Map<ObservationCode, String> texts,
      Set<String> affects) {
    ObservationCode code =
        ObservationCode.in(component.getCode())
            .filter(
                found ->
                    found != ObservationCode.ED_STATUS && found != ObservationCode.CAPACITY_REPORT)
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        field + ".code",
                        "use authorized-by, reason, affects, service or ends, from "
                            + ObservationCode.SYSTEM));
    if (code == ObservationCode.AFFECTS) {
      affects.addAll(needs(component.getValue(), field + ".value"));
    } else if (texts.put(code, text(component.getValue(), field + ".value")) != null) {
      throw new InvalidResourceException(field, code.code() + " is given twice; keep one");
    }
  }

  /** Refuses a need that the facility's plan does not have. */
  public static void requireNeedsAmong(Observation observation, List<String> known) {
    for (int i = 0; i < observation.getComponent().size(); i++) {
      var component = observation.getComponent().get(i);
      String field = "Observation.component[" + i + "].value";
      if (ObservationCode.AFFECTS.isIn(component.getCode())
          && !known.containsAll(needs(component.getValue(), field))) {
        throw new InvalidResourceException(
            field,
            "use codes from " + Need.SYSTEM + ", or the plan's own: " + String.join(", ", known));
      }
    }
  }

  private static List<String> needs(@Nullable Type value, String field) {
    List<String> codes =
        value instanceof CodeableConcept concept && concept.hasCoding()
            ? concept.getCoding().stream()
                .filter(NeedCodes::isNeed)
                .map(coding -> NeedCodes.code(coding, field))
                .toList()
            : List.of(text(value, field).split("\\s*,\\s*", -1));
    if (codes.isEmpty()) {
      throw new InvalidResourceException(
          field,
          "use codes from "
              + Need.SYSTEM
              + ": "
              + Arrays.stream(Need.values()).map(Need::code).collect(Collectors.joining(", ")));
    }
    return codes;
  }

  /** A string, or the code of a concept, or else its text. */
  private static String text(@Nullable Type value, String field) {
    String text =
        value instanceof CodeableConcept concept
            ? concept.getCoding().stream()
                .filter(Coding::hasCode)
                .map(Coding::getCode)
                .findFirst()
                .orElseGet(concept::getText)
            : value instanceof StringType string ? string.getValue() : null;
    if (text == null || text.isBlank() || text.length() > LONGEST_TEXT) {
      throw new InvalidResourceException(
          field,
          "give a valueString or a valueCodeableConcept, of at most "
              + LONGEST_TEXT
              + " characters");
    }
    return text.strip();
  }

  /** This declaration as an Observation about the facility. */
  public Observation toObservation(String facility) {
    var observation =
        new Observation()
            .setStatus(ObservationStatus.FINAL)
            .setCode(ObservationCode.ED_STATUS.concept())
            .setSubject(new Reference("Location/" + facility))
            .setValue(new CodeableConcept().setCoding(new ArrayList<>(status)));
    if (at != null) {
      observation.setEffective(FhirTimes.dateTime(at)).setIssuedElement(FhirTimes.instant(at));
    }
    addText(observation, ObservationCode.SERVICE, service);
    addText(observation, ObservationCode.REASON, reason);
    addText(observation, ObservationCode.AUTHORIZED_BY, authorizedBy);
    addText(observation, ObservationCode.ENDS, ends);
    affects.forEach(
        need ->
            observation
                .addComponent()
                .setCode(ObservationCode.AFFECTS.concept())
                .setValue(
                    Need.of(need).<Type>map(Need::concept).orElseGet(() -> new StringType(need))));
    return observation;
  }

  private static void addText(
      Observation observation, ObservationCode code, @Nullable String text) {
    if (text != null) {
      observation.addComponent().setCode(code.concept()).setValue(new StringType(text));
    }
  }
}
