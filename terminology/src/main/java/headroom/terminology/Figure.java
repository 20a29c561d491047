package headroom.terminology;

/**
 * Something a facility counts, such as its free ICU beds. {@link Figures} holds them all; no two
 * share a code or a name, even across systems.
 *
 * @param name a word fit for a column heading: the NHSN name of a LOINC figure, else the code
 */
public record Figure(String system, String code, String display, String name)
    implements CodedConcept {
  /** The system of the figures for which LOINC has no code. */
  public static final String SYSTEM = Canonical.codeSystem("capacity");
}
