package headroom.rules.plan;

/**
 * An instruction that goes to the crew with an assignment, for some patients and except for others.
 */
public record Directive(String code, String text, PatientClass patients, PatientClass except) {}
