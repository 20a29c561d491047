package headroom.rules.plan;

/** An instruction that goes to the crew with an assignment, except for some patients. */
public record Directive(String code, String text, PatientClass except) {}
