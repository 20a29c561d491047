package headroom.rules.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A class of patients: those who meet any one of the criteria.
 *
 * @param label the class in plain words
 */
public record PatientClass(String label, List<Criteria> anyOf) {
  public static final PatientClass NOBODY = new PatientClass("nobody", List.of());
  public static final PatientClass EVERYONE =
      new PatientClass(
          "every patient",
          List.of(
              new Criteria(List.of(), List.of(), null, null, null, null, null, null, null, null)));

  /**
   * A patient considered for one facility.
   *
   * @param affected whether the facility's status names one of the patient's needs
   */
  public record Case(Patient patient, boolean child, @Nullable String facility, boolean affected) {}

  /** Tests that must all hold. An absent one always holds. */
  public record Criteria(
      List<String> needs,
      List<String> withoutNeeds,
      @Nullable Boolean critical,
      @Nullable Boolean child,
      @Nullable Integer ageUpTo,
      @Nullable Integer traumaScoreUnder,
      @Nullable Boolean transfer,
      @Nullable Boolean insists,
      @Nullable Boolean dischargedHere,
      @Nullable Boolean affected) {

    boolean match(Case subject) {
      Patient patient = subject.patient();
      Integer age = patient.age();
      Integer score = patient.traumaScore();
      String here = subject.facility();
      boolean wantsHere = patient.prefers() == null || patient.prefers().equals(here);
      return (needs.isEmpty() || patient.needsAny(needs))
          && !patient.needsAny(withoutNeeds)
          && agrees(critical, patient.critical())
          && agrees(child, subject.child())
          && (ageUpTo == null || (age != null && age <= ageUpTo))
          && (traumaScoreUnder == null || (score != null && score < traumaScoreUnder))
          && agrees(transfer, patient.transfer())
          && agrees(insists, patient.insists() && wantsHere)
          && agrees(dischargedHere, here != null && here.equals(patient.dischargedFrom()))
          && agrees(affected, subject.affected());
    }

    private static boolean agrees(@Nullable Boolean wanted, boolean actual) {
      return wanted == null || wanted == actual;
    }
  }

  public boolean include(Case subject) {
    return anyOf.stream().anyMatch(criteria -> criteria.match(subject));
  }
}
