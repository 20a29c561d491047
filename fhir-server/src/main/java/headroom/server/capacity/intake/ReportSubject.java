package headroom.server.capacity.intake;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.facility.LocationKind;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.RegisteredPart;
import java.util.Optional;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;

/** Works out what a report counts: a facility, or one of its units. */
final class ReportSubject {
  private static final String FOCUS = "Observation.focus";

  /**
   * The key under which a resolved report carries its unit, which spares every other report a
   * look-up.
   */
  private static final String UNIT = ReportSubject.class.getName();

  private ReportSubject() {}

  /**
   * Makes {@code subject} name what was counted, in place of any {@code focus}, and returns the
   * facility.
   */
  static RegisteredFacility resolve(Observation report, FacilityDirectory facilities) {
    FacilityDirectory.Named named = facilities.locate(report.getSubject(), "Observation.subject");
    String facility = named.facility().id();
    // A withdrawal counts nothing, so it need only find the report that it takes back.
    boolean counts = !CapacityProfile.isWithdrawn(report);
    report.getFocus().removeIf(focus -> ("Organization/" + facility).equals(focus.getReference()));
    if (counts && report.hasFocus()) {
      named = focus(report, named, facilities);
      report.setSubject(report.getFocusFirstRep()).setFocus(null);
    }
    RegisteredPart part = named.part();
    if (counts && part != null && part.kind() != LocationKind.UNIT) {
      throw new InvalidResourceException(
          "Observation.subject",
          "Location/"
              + part.id()
              + " is a bed, a room or a vehicle, which has no counts; report for its unit, or set its operationalStatus");
    }
    report.setUserData(UNIT, part);
    return named.facility();
  }

  /** The unit that a resolved report is for, if it is not for a whole facility. */
  static Optional<RegisteredPart> unit(Observation report) {
    return Optional.ofNullable((RegisteredPart) report.getUserData(UNIT));
  }

  /** The id of the facility that a resolved report adds to. */
  static String facility(Observation report) {
    return unit(report)
        .map(RegisteredPart::facility)
        .orElseGet(() -> ReportWriter.facility(report));
  }

  /**
   * A sender may withdraw a unit's report with its own copy, which still names the unit in {@code
   * focus}.
   */
  static void followStored(Observation current, Observation next, FacilityDirectory facilities) {
    if (next.hasFocus() && !current.hasFocus()) {
      FacilityDirectory.Named named =
          focus(next, facilities.locate(next.getSubject(), "Observation.subject"), facilities);
      next.setSubject(next.getFocusFirstRep()).setFocus(null).setUserData(UNIT, named.part());
    }
  }

  private static FacilityDirectory.Named focus(
      Observation report, FacilityDirectory.Named subject, FacilityDirectory facilities) {
    Reference focus = report.getFocusFirstRep();
    if (report.getFocus().size() > 1
        || (!focus.hasIdentifier()
            && !"Location".equals(focus.getReferenceElement().getResourceType()))) {
      throw new InvalidResourceException(
          FOCUS,
          "the counts would pass for those of the whole subject; name one unit that is stored as a Location with partOf, or leave this out");
    }
    String around = ReportWriter.facility(report);
    FacilityDirectory.Named named = facilities.locate(focus, FOCUS);
    if (!named.equals(subject) && (named.part() == null || !named.part().path().contains(around))) {
      throw new InvalidResourceException(
          FOCUS,
          focus.getReference() + " is no part of Location/" + around + "; make it the subject");
    }
    return named;
  }
}
