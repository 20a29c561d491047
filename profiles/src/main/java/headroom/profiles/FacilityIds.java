package headroom.profiles;

import org.hl7.fhir.r4.model.Reference;

/** Finds which registered facility a reference names. */
@FunctionalInterface
public interface FacilityIds {
  /**
   * The facility's id.
   *
   * @throws InvalidResourceException about {@code field}, if the reference names no facility
   */
  String of(Reference reference, String field);
}
