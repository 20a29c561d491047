package headroom.server.access.audit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import headroom.profiles.transport.BedInputs;
import headroom.subscriptions.Transactions;
import headroom.terminology.ObservationCode;
import headroom.terminology.TaskCode;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventAction;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.springframework.stereotype.Component;

/** Decides which reads and writes of resources are recorded. Routine capacity reports are not. */
@Component
public final class ResourceAudit {
  /**
   * A screen that keeps itself fresh repeats its searches, and must not fill the trail with that.
   */
  private static final Duration REPEAT = Duration.ofMinutes(10);

  /** Some hundred screens with some hundred runs each. */
  private static final int REMEMBERED = 50_000;

  private final Cache<String, Boolean> recorded =
      Caffeine.newBuilder().maximumSize(REMEMBERED).expireAfterWrite(REPEAT).build();
  private final AuditTrail trail;
  private final Transactions transactions;

  ResourceAudit(AuditTrail trail, Transactions transactions) {
    this.trail = trail;
    this.transactions = transactions;
  }

  /** Records a read by id, every time, if it is of patient data. */
  public void opened(String login, Resource resource) {
    recorded.invalidate(key(login, resource));
    listed(login, List.of(resource));
  }

  /** Records the patient data among these. If that fails, the data must not be shown. */
  public void listed(String login, List<Resource> resources) {
    List<Resource> news =
        resources.stream()
            .filter(ResourceAudit::isPatientData)
            .filter(resource -> recorded.getIfPresent(key(login, resource)) == null)
            .toList();
    if (!news.isEmpty()) {
      transactions.execute(
          () -> {
            trail.record(
                AuditAct.READ_PATIENT_DATA,
                login,
                AuditEventAction.R,
                "Read "
                    + news.stream()
                        .map(Resource::fhirType)
                        .distinct()
                        .collect(Collectors.joining(", ")),
                news.stream().map(AuditTrail::entity).toList());
            transactions.afterCommit(
                () -> news.forEach(resource -> recorded.put(key(login, resource), true)));
          });
    }
  }

  /** Records a write that matters, inside its transaction. */
  public void wrote(String login, AuditEventAction action, Resource resource) {
    String name = resource.fhirType() + "/" + resource.getIdPart();
    if (action == AuditEventAction.D) {
      trail.record(
          AuditAct.ADMINISTERED,
          login,
          action,
          "Deleted " + name,
          List.of(AuditTrail.entity(name)));
    } else if (resource instanceof Observation status
        && ObservationCode.ED_STATUS.isIn(status.getCode())) {
      String value =
          status.getValue() instanceof CodeableConcept concept && concept.hasCoding()
              ? concept.getCodingFirstRep().getCode()
              : "a status";
      String place = status.getSubject().getReference();
      trail.record(
          AuditAct.DECLARED,
          login,
          action,
          (action == AuditEventAction.C ? "Declared " : "Corrected the declaration of ")
              + value
              + " for "
              + place,
          List.of(
              AuditTrail.entity(status),
              new AuditEvent.AuditEventEntityComponent().setWhat(new Reference(place))));
    } else if (resource instanceof Task task
        && (TaskCode.APPROVAL.isIn(task.getCode()) || TaskCode.CONFIRM_MODE.isIn(task.getCode()))) {
      trail.record(
          AuditAct.APPROVED,
          login,
          action,
          "Set " + name + " to " + task.getStatusElement().getValueAsString(),
          List.of(AuditTrail.entity(task)));
    } else if (isSetup(action, resource.fhirType())) {
      trail.record(
          AuditAct.ADMINISTERED,
          login,
          action,
          (action == AuditEventAction.C ? "Created " : "Changed ") + name,
          List.of(AuditTrail.entity(resource)));
    }
  }

  /** New facilities come by the thousand, and their import is recorded once. */
  private static boolean isSetup(AuditEventAction action, String type) {
    return type.equals("Subscription")
        || type.equals("PlanDefinition")
        || (type.equals("Location") && action == AuditEventAction.U);
  }

  /** A run, a mission, a search for a bed, a casualty, and whatever is about one of them. */
  private static boolean isPatientData(Resource resource) {
    return resource instanceof Encounter
        || (resource instanceof Task task
            && (task.hasEncounter()
                || Stream.of(
                        TaskCode.TRANSPORT_MISSION,
                        TaskCode.BED_OFFER,
                        TaskCode.EVACUATION,
                        TaskCode.CASUALTY)
                    .anyMatch(code -> code.isIn(task.getCode()))
                || BedInputs.areIn(task)
                || isAboutPatient(task.getFocus())))
        || (resource instanceof CommunicationRequest alert
            && alert.getAbout().stream().anyMatch(ResourceAudit::isAboutPatient))
        || (resource instanceof Communication notice
            && (notice.hasEncounter()
                || notice.getAbout().stream().anyMatch(ResourceAudit::isAboutPatient)));
  }

  private static boolean isAboutPatient(Reference reference) {
    return reference.hasReference()
        && reference.getReference().matches("(Encounter|Task)/(?!incident-\\w+$).*");
  }

  private static String key(String login, Resource resource) {
    return String.join(
        " ",
        login,
        resource.fhirType(),
        resource.getIdPart(),
        resource.getMeta().getVersionId(),
        resource.getMeta().getLastUpdatedElement().getValueAsString());
  }
}
