package headroom.profiles.capacity;

import ca.uhn.fhir.model.api.TemporalPrecisionEnum;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.terminology.Canonical;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import headroom.terminology.ObservationCode;
import headroom.terminology.Systems;
import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** The fast check of a capacity Observation: a report of components, or a single figure. */
public final class CapacityProfile {
  /** The extension that links a report to the Bundle or MeasureReport it was read from. */
  public static final String ORIGINAL = Canonical.structure("original");

  private static final String CODES =
      "use a code of "
          + Figure.SYSTEM
          + " or a LOINC bed-capacity code, as ValueSet/figure lists them";

  private CapacityProfile() {}

  /**
   * Checks and reads an Observation as it arrives. So that searches and other readers agree with
   * this reading, a figure sent under another name gains its own coding, and a value that means
   * "unknown" becomes a dataAbsentReason.
   */
  public static CapacityReport check(Observation observation, Instant now) {
    ObservationStatus status = observation.getStatus();
    if (status == null
        || status == ObservationStatus.REGISTERED
        || status == ObservationStatus.UNKNOWN) {
      throw new InvalidResourceException(
          "Observation.status",
          "use final, preliminary, amended or corrected; entered-in-error or cancelled withdraws a report");
    }
    CapacityReport report = read(observation);
    CapacityReport.requirePast(report.at(), now, "Observation.effective");
    return report;
  }

  /** Reads an Observation, as {@link #check} does but whatever its status and time. */
  public static CapacityReport read(Observation observation) {
    Map<Figure, Integer> counts =
        isPanel(observation) ? components(observation) : single(observation);
    return new CapacityReport(time(observation), counts);
  }

  /**
   * Takes out the components that are no figures, unless none would be left, and returns their
   * codes.
   */
  public static List<String> dropUnknownFigures(Observation report) {
    List<ObservationComponentComponent> unknown =
        report.getComponent().stream()
            .filter(component -> figuresIn(component.getCode()).isEmpty())
            .toList();
    if (!isPanel(report) || unknown.size() == report.getComponent().size()) {
      return List.of();
    }
    report.getComponent().removeAll(unknown);
    return unknown.stream().map(component -> describe(component.getCode())).toList();
  }

  /** Whether it has a component per figure, and is not itself one figure. */
  public static boolean isPanel(Observation observation) {
    return ObservationCode.CAPACITY_REPORT.isIn(observation.getCode());
  }

  /** The code that says what kind it is: {@code capacity-report}, or its figure's. */
  public static String kind(Observation observation) {
    return isPanel(observation)
        ? ObservationCode.CAPACITY_REPORT.code()
        : ownFigure(observation).code();
  }

  public static boolean isWithdrawn(Observation observation) {
    return observation.getStatus() == ObservationStatus.ENTEREDINERROR
        || observation.getStatus() == ObservationStatus.CANCELLED;
  }

  private static Map<Figure, Integer> single(Observation observation) {
    Figure figure = ownFigure(observation);
    if (observation.hasComponent()) {
      throw new InvalidResourceException(
          "Observation.component",
          "a single figure has none; for several, use the code "
              + ObservationCode.CAPACITY_REPORT.token());
    }
    Optional<Integer> count =
        count(observation.getValue(), observation.hasDataAbsentReason(), "Observation");
    if (count.isEmpty() && !observation.hasDataAbsentReason()) {
      observation.setValue(null).setDataAbsentReason(unknown());
    }
    return count.map(known -> Map.of(figure, known)).orElse(Map.of());
  }

  private static Map<Figure, Integer> components(Observation observation) {
    if (observation.hasValue()) {
      throw new InvalidResourceException(
          "Observation.value", "a report has no value of its own; use a component");
    }
    List<ObservationComponentComponent> components = observation.getComponent();
    if (components.isEmpty()) {
      throw new InvalidResourceException(
          "Observation.component", "give one component for each figure");
    }
    Map<Figure, Integer> counts = new LinkedHashMap<>();
    Set<Figure> seen = new HashSet<>();
    for (int i = 0; i < components.size(); i++) {
      ObservationComponentComponent component = components.get(i);
      String field = "Observation.component[" + i + "]";
      Figure figure = figure(component.getCode(), field + ".code", CODES);
      if (!seen.add(figure)) {
        throw new InvalidResourceException(
            field + ".code", figure.code() + " is given twice; give each figure once");
      }
      Optional<Integer> count = count(component.getValue(), component.hasDataAbsentReason(), field);
      count.ifPresent(known -> counts.put(figure, known));
      if (count.isEmpty() && !component.hasDataAbsentReason()) {
        component.setValue(null).setDataAbsentReason(unknown());
      }
    }
    return counts;
  }

  private static Optional<Integer> count(@Nullable Type value, boolean absent, String field) {
    if (value == null || value.isEmpty()) {
      if (absent) {
        return Optional.empty();
      }
      throw new InvalidResourceException(
          field + ".value", "give valueInteger, or dataAbsentReason if unknown");
    }
    if (absent) {
      throw new InvalidResourceException(
          field + ".dataAbsentReason", "give a value or this, not both");
    }
    return Counts.read(value, field + ".value");
  }

  private static Figure ownFigure(Observation observation) {
    return figure(
        observation.getCode(),
        "Observation.code",
        "use capacity-report or ed-status of %s; for a single figure, %s"
            .formatted(ObservationCode.SYSTEM, CODES));
  }

  private static Figure figure(CodeableConcept concept, String field, String advice) {
    List<Figure> named = figuresIn(concept);
    if (named.size() > 1) {
      throw new InvalidResourceException(field, "its codings name different figures; give one");
    }
    if (named.isEmpty()) {
      throw new InvalidResourceException(
          field, "unknown code " + describe(concept) + "; " + advice);
    }
    Figure figure = named.get(0);
    if (!figure.isIn(concept)) {
      concept.addCoding(figure.coding());
    }
    return figure;
  }

  static List<Figure> figuresIn(CodeableConcept concept) {
    return concept.getCoding().stream()
        .flatMap(coding -> Figures.translate(coding).stream())
        .distinct()
        .toList();
  }

  static String describe(CodeableConcept concept) {
    return concept.getCoding().stream()
        .filter(Coding::hasCode)
        .findFirst()
        .map(coding -> Objects.toString(coding.getSystem(), "") + "|" + coding.getCode())
        .orElse("(none)");
  }

  private static Instant time(Observation observation) {
    String field = "Observation.effective";
    if (observation.getEffective() instanceof BaseDateTimeType moment) {
      return FhirTimes.read(moment, field);
    }
    if (observation.getEffective() instanceof Period period && period.hasEnd()) {
      Instant end = FhirTimes.read(period.getEndElement(), field + ".end");
      boolean issuedEarlier =
          observation.hasIssued() && observation.getIssued().toInstant().isBefore(end);
      Instant at = issuedEarlier ? observation.getIssued().toInstant() : end;
      if (period.getStart() != null
          && period.getStartElement().getPrecision().compareTo(TemporalPrecisionEnum.DAY) > 0
          && at.isBefore(period.getStart().toInstant())) {
        throw new InvalidResourceException(
            field + ".start", "the period ends, or was issued, before it starts");
      }
      return at;
    }
    throw new InvalidResourceException(
        field, "give effectiveDateTime: the moment at which the beds were counted");
  }

  private static CodeableConcept unknown() {
    return new CodeableConcept(new Coding(Systems.DATA_ABSENT_REASON, "unknown", "Unknown"));
  }
}
