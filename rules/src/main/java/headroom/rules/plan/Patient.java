package headroom.rules.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the rules need to know about a patient. It identifies nobody.
 *
 * @param age in whole years; a patient of unknown age and size is taken to be an adult
 * @param needs codes from {@link Plan#needs()}
 * @param transfer a move between facilities; {@code prefers} is then the receiving one
 * @param prefers the facility the patient asks for
 * @param massCasualty placed at {@code prefers} by an incident commander, and not counted
 */
public record Patient(
    boolean critical,
    @Nullable Integer age,
    @Nullable Double heightCm,
    @Nullable Double weightKg,
    List<String> needs,
    @Nullable Integer traumaScore,
    boolean transfer,
    @Nullable String prefers,
    boolean insists,
    @Nullable String dischargedFrom,
    boolean massCasualty) {

  /** The needs that every plan knows, in the order in which they are listed to people. */
  public static final List<String> NEEDS =
      List.of(
          "cardiac-arrest",
          "respiratory-failure",
          "respiratory-distress",
          "shock",
          "airway",
          "active-labor",
          "major-trauma",
          "burn",
          "stroke",
          "stemi",
          "transplant",
          "dialysis",
          "hyperbaric",
          "chronic-condition",
          "ct",
          "pregnant");

  /** A stable adult with no special need or wish. */
  public static final Patient STABLE =
      new Patient(false, null, null, null, List.of(), null, false, null, false, null, false);

  public Patient {
    needs = needs.stream().distinct().toList();
  }

  /** The facility asked for, or else the one that recently discharged the patient. */
  public @Nullable String wanted() {
    return prefers != null ? prefers : dischargedFrom;
  }

  /** The same patient, bound for another facility. */
  public Patient preferring(String facility) {
    return new Patient(
        critical,
        age,
        heightCm,
        weightKg,
        needs,
        traumaScore,
        transfer,
        facility,
        insists,
        dischargedFrom,
        massCasualty);
  }
}
