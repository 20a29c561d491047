package headroom.server.conformance;

import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.facility.FacilityProfile;
import headroom.profiles.incident.IncidentRequest;
import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunEncounter;
import headroom.profiles.run.RunScene;
import headroom.profiles.status.StatusDeclaration;
import headroom.profiles.transport.BedInputs;
import headroom.profiles.transport.TransportRequest;
import headroom.profiles.transport.UnitDevice;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/** Tells which of Headroom's kinds a resource is, whether or not it names a profile. */
final class ProfileDetector {
  /** Whether a facility is registered is for a write to find out. */
  private static final FacilityIds ANY_FACILITY =
      (reference, field) ->
          reference.hasReference()
              ? reference.getReference()
              : String.valueOf(reference.getIdentifier().getValue());

  private ProfileDetector() {}

  static Optional<String> profileOf(Resource resource) {
    return Optional.ofNullable(profileId(resource)).map(Canonical::structure);
  }

  /**
   * Runs the checks of a write that need no stored data. Like a write, it may complete the
   * resource.
   *
   * @throws InvalidResourceException on the first fault
   */
  static void check(Resource resource, Instant now) {
    if (resource instanceof Location location) {
      FacilityProfile.check(location);
    } else if (resource instanceof Observation observation) {
      if (StatusDeclaration.is(observation)) {
        StatusDeclaration.read(observation);
      } else {
        CapacityProfile.check(observation, now);
      }
    } else if (resource instanceof Encounter run) {
      checkRun(run, now);
    } else if (resource instanceof Device unit) {
      UnitDevice.of(unit, ANY_FACILITY);
    } else if (resource instanceof Task task && BedInputs.areIn(task)) {
      BedInputs.of(task, ANY_FACILITY);
    } else if (resource instanceof Task task && TaskCode.INCIDENT.isIn(task.getCode())) {
      IncidentRequest.of(task);
    } else if (resource instanceof Task task && TaskCode.TRANSPORT_REQUEST.isIn(task.getCode())) {
      TransportRequest.of(task, ANY_FACILITY);
    }
  }

  private static void checkRun(Encounter run, Instant now) {
    RunEncounter.check(run);
    PatientFacts.of(run, ANY_FACILITY, LocalDate.ofInstant(now, ZoneOffset.UTC));
    if (run.getStatus() == Encounter.EncounterStatus.INPROGRESS) {
      RunScene.required(run, ANY_FACILITY);
    }
    // A write ties in a scene that nothing refers to, which FHIR alone would refuse.
    if (!run.hasLocation()) {
      RunEncounter.keepSendersPart(run);
    }
  }

  private static @Nullable String profileId(Resource resource) {
    boolean planned = PlanMark.of(resource).isPresent();
    return switch (resource.getResourceType()) {
      case Location -> "facility";
      case Observation -> observation((Observation) resource);
      case Task -> TaskCode.in(((Task) resource).getCode()).map(ProfileDetector::task).orElse(null);
      case Encounter -> "ambulance-run";
      case Device -> "transport-unit";
      case Flag -> planned ? "mode" : null;
      case Communication -> planned ? "notice" : null;
      case CommunicationRequest -> planned ? "alert" : null;
      case PlanDefinition -> "diversion-plan";
      case AuditEvent -> "audit-record";
      default -> null;
    };
  }

  private static String observation(Observation observation) {
    if (StatusDeclaration.is(observation)) {
      return "status-declaration";
    }
    return CapacityProfile.isPanel(observation) ? "capacity-report" : "capacity-figure";
  }

  private static String task(TaskCode code) {
    return switch (code) {
      case DESTINATION_ASSIGNMENT,
          TRANSPORT_REQUEST,
          TRANSPORT_MISSION,
          BED_OFFER,
          EVACUATION,
          QUALITY_REPORT ->
          code.code();
      case INCIDENT -> "incident-task";
      case CASUALTY -> "casualty";
      default -> "duty";
    };
  }
}
