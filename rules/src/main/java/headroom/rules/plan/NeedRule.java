package headroom.rules.plan;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a need means for the choice of an ED.
 *
 * @param display as it reads within a sentence
 * @param impliedFor patients who have it whether or not the crew says so
 * @param implies other needs that come with it
 * @param callsFor capabilities, best first. A later one is used only when no ED with an earlier one
 *     can be.
 * @param childCallsFor the same for a child
 * @param within the longest drive, inclusive, that is made for one of those capabilities
 */
public record NeedRule(
    String code,
    String display,
    Urgency urgency,
    PatientClass impliedFor,
    List<String> implies,
    List<String> callsFor,
    List<String> childCallsFor,
    @Nullable Duration within) {
  /** The usual field-triage limits, on the revised and the pediatric trauma score. */
  private static final PatientClass LOW_SCORE =
      new PatientClass(
          "adults with a trauma score under 11, or children with one under 9",
          List.of(
              PatientClass.Criteria.scoreUnder(11, false),
              PatientClass.Criteria.scoreUnder(9, true)));

  /** Those that every plan knows. When a patient has several, the earlier chooses first. */
  public static final List<NeedRule> BUILT_IN =
      List.of(
          of("cardiac-arrest", "cardiac arrest", Urgency.IMMEDIATE, "", "", ""),
          of("airway", "airway emergency", Urgency.IMMEDIATE, "", "", ""),
          new NeedRule(
              "major-trauma",
              "major trauma",
              Urgency.TIME_CRITICAL,
              LOW_SCORE,
              List.of(),
              codes("trauma-2 trauma-3 trauma-5 inpatient"),
              codes("pediatric-trauma-2 trauma-2 trauma-3 trauma-5 inpatient"),
              null),
          of(
              "stemi",
              "STEMI",
              Urgency.TIME_CRITICAL,
              "",
              "pci inpatient",
              "pediatrics pci inpatient"),
          of(
              "stroke",
              "stroke",
              Urgency.TIME_CRITICAL,
              "ct",
              "stroke inpatient",
              "pediatrics stroke inpatient"),
          of(
              "burn",
              "burn",
              Urgency.TIME_CRITICAL,
              "",
              "burn trauma-2 inpatient",
              "pediatric-burn burn pediatric-trauma-2 trauma-2 inpatient"),
          of(
              "active-labor",
              "active labor",
              Urgency.TIME_CRITICAL,
              "pregnant",
              "obstetrics inpatient",
              ""),
          of("respiratory-failure", "respiratory failure", Urgency.TIME_CRITICAL, "", "", ""),
          of("shock", "shock", Urgency.TIME_CRITICAL, "", "", ""),
          of("hyperbaric", "hyperbaric therapy", Urgency.ROUTINE, "", "hyperbaric inpatient", ""),
          of("transplant", "transplant", Urgency.ROUTINE, "", "transplant inpatient", ""),
          of("dialysis", "dialysis", Urgency.ROUTINE, "", "dialysis inpatient", ""),
          of("ct", "CT", Urgency.ROUTINE, "", "ct", ""),
          of("respiratory-distress", "respiratory distress", Urgency.ROUTINE, "", "", ""),
          of("chronic-condition", "chronic condition", Urgency.ROUTINE, "", "", ""),
          of("pregnant", "pregnancy", Urgency.ROUTINE, "", "", ""));

  /** A need that, by itself, asks nothing of an ED. */
  public static NeedRule plain(String code) {
    return of(code, code.replace('-', ' '), Urgency.ROUTINE, "", "", "");
  }

  public List<String> callsFor(boolean child) {
    return child && !childCallsFor.isEmpty() ? childCallsFor : callsFor;
  }

  private static NeedRule of(
      String code,
      String display,
      Urgency urgency,
      String implies,
      String callsFor,
      String childCallsFor) {
    return new NeedRule(
        code,
        display,
        urgency,
        PatientClass.NOBODY,
        codes(implies),
        codes(callsFor),
        codes(childCallsFor),
        null);
  }

  private static List<String> codes(String spaced) {
    return spaced.isEmpty() ? List.of() : List.of(spaced.split(" ", -1));
  }
}
