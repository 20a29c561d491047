package headroom.server.ops.retention;

import headroom.profiles.Audience;
import headroom.server.movement.placement.EvacueeRegister;
import headroom.server.storage.AgedResource;
import headroom.server.storage.AgedResources;
import headroom.terminology.TaskCode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Communication.CommunicationStatus;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Prunes runs, missions, duties and notices. Each goes together with all that refers to it, and
 * only when all of that is over and aged: a plan must never come to update a Task whose run is
 * gone.
 */
@Component
final class PlanRecords {
  /** A run that lapsed has the status {@code unknown}. */
  private static final Set<EncounterStatus> RUN_OVER =
      Set.of(
          EncounterStatus.FINISHED,
          EncounterStatus.CANCELLED,
          EncounterStatus.ENTEREDINERROR,
          EncounterStatus.UNKNOWN);

  private static final Set<TaskStatus> TASK_OVER =
      Set.of(
          TaskStatus.COMPLETED,
          TaskStatus.CANCELLED,
          TaskStatus.FAILED,
          TaskStatus.REJECTED,
          TaskStatus.ENTEREDINERROR,
          TaskStatus.DRAFT);

  private static final Set<TaskCode> NOT_DUTIES =
      Set.of(
          TaskCode.DESTINATION_ASSIGNMENT,
          TaskCode.TRANSPORT_REQUEST,
          TaskCode.TRANSPORT_MISSION,
          TaskCode.BED_OFFER,
          TaskCode.INCIDENT,
          TaskCode.CASUALTY,
          TaskCode.EVACUATION);

  private final AgedResources rows;
  private final JdbcClient jdbc;

  private final EvacueeRegister evacuees;

  PlanRecords(AgedResources rows, JdbcClient jdbc, EvacueeRegister evacuees) {
    this.evacuees = evacuees;
    this.rows = rows;
    this.jdbc = jdbc;
  }

  /** An incident is kept as long as a run is, and its casualties go with it. */
  int pruneRuns(RetentionPass sweep, Duration kept) {
    return prune(sweep, Task.class, kept, task -> TaskCode.INCIDENT.isIn(task.getCode()))
        + prune(sweep, Encounter.class, kept, run -> true)
        + pruneOrphans(sweep, kept, "Encounter")
        + pruneOrphans(sweep, kept, "Task");
  }

  /** Missions and offers refer to their request, and so go with it. */
  int pruneMissions(RetentionPass sweep, Duration kept) {
    return prune(
            sweep,
            Task.class,
            kept,
            task ->
                TaskCode.TRANSPORT_REQUEST.isIn(task.getCode())
                    || TaskCode.EVACUATION.isIn(task.getCode()))
        + pruneOrphans(sweep, kept, "Task");
  }

  int pruneDuties(RetentionPass sweep, Duration kept) {
    return prune(
        sweep,
        Task.class,
        kept,
        task -> NOT_DUTIES.stream().noneMatch(code -> code.isIn(task.getCode())));
  }

  int pruneNotices(RetentionPass sweep, Duration kept) {
    return prune(sweep, Communication.class, kept, notice -> true)
        + prune(sweep, CommunicationRequest.class, kept, alert -> true);
  }

  /**
   * What a notice or an alert is about is not indexed, so those that tell of a patient are found
   * afterwards.
   */
  private int pruneOrphans(RetentionPass sweep, Duration kept, String about) {
    Predicate<Reference> erased =
        reference ->
            about.equals(reference.getReferenceElement().getResourceType())
                && !rows.exists(about, reference.getReferenceElement().getIdPart());
    return prune(
            sweep,
            Communication.class,
            kept,
            notice ->
                !Audience.of(notice).contains(Audience.EVERYONE)
                    && notice.getAbout().stream().anyMatch(erased))
        + prune(
            sweep,
            CommunicationRequest.class,
            kept,
            alert -> alert.getAbout().stream().anyMatch(erased));
  }

  private <T extends Resource> int prune(
      RetentionPass sweep, Class<T> type, Duration kept, Predicate<T> wanted) {
    return sweep.erase(
        type.getSimpleName(),
        kept,
        aged -> {
          List<AgedResource> over =
              aged.stream()
                  .filter(row -> wanted.test(type.cast(row.resource())))
                  .map(rows::withDependants)
                  .filter(family -> isOver(family, sweep.cutoff(kept)))
                  .filter(
                      family ->
                          family.stream()
                              .noneMatch(
                                  row ->
                                      row.resource() instanceof Task task && evacuees.isAway(task)))
                  .flatMap(List::stream)
                  .toList();
          forgetIdentifiers(over);
          return over;
        });
  }

  /** The digests by which a resend is known would still confirm a guessed run number. */
  private void forgetIdentifiers(List<AgedResource> erased) {
    jdbc.sql("delete from sent_identifier where resource = any (?::text[])")
        .param(erased.stream().map(AgedResource::id).toArray(String[]::new))
        .update();
  }

  private static boolean isOver(List<AgedResource> family, LocalDateTime cutoff) {
    return family.stream()
        .allMatch(
            row ->
                row.changed().isBefore(cutoff) && !row.json().isEmpty() && isOver(row.resource()));
  }

  private static boolean isOver(Resource resource) {
    return (resource instanceof Encounter run && RUN_OVER.contains(run.getStatus()))
        || (resource instanceof Task task && TASK_OVER.contains(task.getStatus()))
        || (resource instanceof CommunicationRequest alert
            && alert.getStatus() != CommunicationRequest.CommunicationRequestStatus.ACTIVE)
        || (resource instanceof Communication notice
            && notice.getStatus() == CommunicationStatus.COMPLETED);
  }
}
