package headroom.rules.audit;

import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One kind of patient that an audit sends out.
 *
 * @param label such as {@code a child with burn}
 * @param need its one need, if it has any
 */
record PatientKind(
    String label, boolean critical, int age, @Nullable String need, boolean transfer) {
  private static final int ADULT = 40;
  private static final int CHILD = 6;

  /**
   * Stable and critical adults and children, with no need and with each that bears on the choice.
   */
  static List<PatientKind> all(Plan plan) {
    List<PatientKind> kinds = new ArrayList<>();
    for (int age : List.of(ADULT, CHILD)) {
      String who = age == ADULT ? "adult" : "child";
      kinds.add(new PatientKind("stable " + who, false, age, null, false));
      kinds.add(new PatientKind("critical " + who, true, age, null, false));
      for (NeedRule need : plan.needs().values()) {
        if (need.urgency() != Urgency.ROUTINE
            || !need.callsFor().isEmpty()
            || !Patient.NEEDS.contains(need.code())) {
          if (age == ADULT || !need.implies().contains("pregnant")) {
            kinds.add(
                new PatientKind(who + " with " + need.display(), false, age, need.code(), false));
          }
        }
      }
    }
    kinds.add(new PatientKind("critical transfer", true, ADULT, null, true));
    return kinds;
  }

  /** The same patient, whom the crew calls critical. */
  PatientKind worse() {
    return new PatientKind(label, true, age, need, transfer);
  }

  Patient patient(@Nullable String prefers) {
    return new Patient(
        critical,
        age,
        null,
        null,
        need == null ? List.of() : List.of(need),
        null,
        transfer,
        prefers,
        false,
        null,
        false);
  }

  /** The patient as a scenario's step writes them. */
  String yaml(@Nullable String prefers) {
    return "age: "
        + age
        + (critical ? ", acuity: critical" : "")
        + (need == null ? "" : ", needs: [" + need + "]")
        + (transfer ? ", transfer: true" : "")
        + (prefers == null ? "" : ", prefers: " + prefers);
  }
}
