package headroom.profiles.run;

import ca.uhn.fhir.model.api.TemporalPrecisionEnum;
import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.profiles.NeedCodes;
import headroom.terminology.Acuity;
import headroom.terminology.Need;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.Encounter;
import org.jspecify.annotations.Nullable;

/**
 * What a run's Encounter says about its patient.
 *
 * @param age in whole years
 * @param warnings what was sent and could not be used
 */
public record PatientFacts(
    Acuity acuity,
    List<String> needs,
    @Nullable Integer age,
    @Nullable Double heightCm,
    @Nullable Double weightKg,
    @Nullable Integer traumaScore,
    boolean transfer,
    @Nullable String prefers,
    boolean insists,
    @Nullable String dischargedFrom,
    boolean massCasualty,
    List<String> warnings) {
  private static final Map<String, Double> YEARS =
      Map.of("a", 1.0, "mo", 1 / 12.0, "wk", 7 / 365.25, "d", 1 / 365.25);
  private static final Map<String, Double> CENTIMETRES =
      Map.of("cm", 1.0, "m", 100.0, "[in_i]", 2.54, "[ft_i]", 30.48);
  private static final Map<String, Double> KILOGRAMS =
      Map.of("kg", 1.0, "g", 0.001, "[lb_av]", 0.45359237);

  // Beyond any person on record, so that only a slip of the finger or of the unit is refused.
  private static final int OLDEST = 130;
  private static final int TALLEST = 300;
  private static final int HEAVIEST = 700;

  /** The top of the widest scale in use, the original Trauma Score. */
  private static final int BEST_TRAUMA_SCORE = 16;

  /** The bottom of the Pediatric Trauma Score. */
  private static final int WORST_TRAUMA_SCORE = -6;

  /** Reads and checks the facts; {@code today} turns a birth date into an age. */
  public static PatientFacts of(Encounter run, FacilityIds facilities, LocalDate today) {
    NamedValues named = RunEncounter.extensions(run);
    List<String> warnings = new ArrayList<>();
    Double years = named.measure("age", YEARS, 0, OLDEST);
    String prefers = named.facility("prefers", facilities);
    if (prefers == null && run.getHospitalization().hasDestination()) {
      prefers =
          facilities.of(
              run.getHospitalization().getDestination(), "Encounter.hospitalization.destination");
    }
    return new PatientFacts(
        acuity(run.getPriority(), warnings),
        needs(run, warnings),
        years == null ? ageFromBirthDate(run, today) : Integer.valueOf(years.intValue()),
        named.measure("height", CENTIMETRES, 0, TALLEST),
        named.measure("weight", KILOGRAMS, 0, HEAVIEST),
        named.whole("trauma-score", WORST_TRAUMA_SCORE, BEST_TRAUMA_SCORE),
        named.flag("transfer"),
        prefers,
        named.flag("insists"),
        named.facility("discharged-from", facilities),
        named.flag("mass-casualty"),
        warnings);
  }

  /** Without a wish for a hospital outside these, which must not cost a crew its destination. */
  public PatientFacts within(Set<String> facilities) {
    if (transfer || massCasualty) {
      return this;
    }
    List<String> notes = new ArrayList<>(warnings);
    UnaryOperator<@Nullable String> kept =
        facility -> {
          if (facility == null || facilities.contains(facility)) {
            return facility;
          }
          notes.add(
              "Location/" + facility + " is not in this plan, so it played no part in the choice.");
          return null;
        };
    return new PatientFacts(
        acuity,
        needs,
        age,
        heightCm,
        weightKg,
        traumaScore,
        false,
        kept.apply(prefers),
        insists && (prefers == null || facilities.contains(prefers)),
        kept.apply(dischargedFrom),
        false,
        notes);
  }

  /** A priority that is not understood is refused, since guessing "stable" could do harm. */
  private static Acuity acuity(CodeableConcept priority, List<String> warnings) {
    if (priority.isEmpty()) {
      return Acuity.STABLE;
    }
    Acuity acuity =
        priority.getCoding().stream()
            .flatMap(
                coding ->
                    Acuity.of(coding.getCode())
                        .filter(ours -> isFrom(Acuity.SYSTEM, coding))
                        .or(() -> Nemsis.acuity(coding))
                        .or(() -> StandardPriorities.acuity(coding))
                        .stream())
            .max(Comparator.naturalOrder())
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "Encounter.priority",
                        "use the code stable or critical of " + Acuity.SYSTEM));
    if (acuity == Acuity.STABLE
        && priority.getCoding().stream().anyMatch(StandardPriorities::isBetween)) {
      warnings.add(
          "Encounter.priority is urgent but not critical, so the patient is routed as stable. Send critical if a longer drive would do harm.");
    }
    return acuity;
  }

  private static List<String> needs(Encounter run, List<String> warnings) {
    List<String> needs = new ArrayList<>();
    for (int i = 0; i < run.getReasonCode().size(); i++) {
      String field = "Encounter.reasonCode[" + i + "]";
      List<Coding> ours =
          run.getReasonCode().get(i).getCoding().stream().filter(NeedCodes::isNeed).toList();
      if (ours.isEmpty()) {
        warnings.add(
            field + " has no code of " + Need.SYSTEM + ", so it played no part in the choice.");
      }
      for (Coding coding : ours) {
        needs.add(NeedCodes.code(coding, field));
      }
    }
    return NeedCodes.inOrder(needs);
  }

  private static boolean isFrom(String system, Coding coding) {
    return !coding.hasSystem() || system.equals(coding.getSystem());
  }

  /** A date without its day or month counts from its earliest day. */
  private static @Nullable Integer ageFromBirthDate(Encounter run, LocalDate today) {
    Optional<DateType> given =
        RunEncounter.contained(run, org.hl7.fhir.r4.model.Patient.class, List.of(run.getSubject()))
            .map(org.hl7.fhir.r4.model.Patient::getBirthDateElement)
            .filter(DateType::hasValue);
    if (given.isEmpty()) {
      return null;
    }
    DateType date = given.get();
    var born =
        LocalDate.of(
            date.getYear(),
            date.getPrecision() == TemporalPrecisionEnum.YEAR ? 1 : date.getMonth() + 1,
            date.getPrecision() == TemporalPrecisionEnum.DAY ? date.getDay() : 1);
    long age = ChronoUnit.YEARS.between(born, today);
    // A day's grace, for a sender that dates a birth in UTC.
    if (born.isAfter(today.plusDays(1)) || age > OLDEST) {
      throw new InvalidResourceException(
          "Encounter.contained.birthDate", "give a date within the last " + OLDEST + " years");
    }
    return (int) age;
  }
}
