package headroom.server.movement.placement;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.profiles.run.TaskDetails;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import headroom.server.access.Caller;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.placement.BedCaseHandler;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;

/** Writes an evacuation's proposal as a Task, and reads it back. */
final class EvacuationTasks {
  private static final String EVACUEE = Canonical.structure("evacuee");

  private EvacuationTasks() {}

  static Task draft(Plan plan, String id, List<Evacuee> evacuees, Caller caller, Instant now) {
    BedRequest first = evacuees.get(0).request();
    var task =
        new Task()
            .setCode(TaskCode.EVACUATION.concept())
            .setStatus(Task.TaskStatus.DRAFT)
            .setIntent(Task.TaskIntent.PLAN)
            .setFor(HandlerResources.location(first.from()))
            .setOwner(HandlerResources.role(plan, Roles.COORDINATOR))
            .setAuthoredOnElement(FhirTimes.dateTime(now));
    task.setId(id);
    PlanMark.set(task, plan.id());
    Audience.set(task, BedCaseHandler.organisers(plan, caller.id(), first.from()));
    TaskDetails.input(task, "within-minutes", new IntegerType(first.withinMinutes()));
    return list(plan, task, evacuees);
  }

  /** Sets the Task's lines, and sums them up in its description. */
  static Task list(Plan plan, Task task, List<Evacuee> evacuees) {
    task.getExtension().removeIf(extension -> EVACUEE.equals(extension.getUrl()));
    for (Evacuee evacuee : evacuees) {
      BedRequest patient = evacuee.request();
      Parts.of(task.addExtension().setUrl(EVACUEE))
          .text("tag", patient.tag())
          .code("bed", patient.bed())
          .number("age", patient.age())
          .codes("need", patient.needs())
          .code("care-level", patient.level().code())
          .code("priority", patient.priority().code())
          .code("prefers", patient.prefers())
          .text("note", patient.note())
          .add(
              "hospital",
              evacuee.hospital() == null ? null : HandlerResources.location(evacuee.hospital()))
          .code("unit", evacuee.unit())
          .text("reason", evacuee.reason());
    }
    List<Evacuee> placed = evacuees.stream().filter(evacuee -> evacuee.hospital() != null).toList();
    long afoot =
        plan.transport() == null
            ? 0
            : placed.stream().filter(evacuee -> evacuee.unit() == null).count();
    return task.setDescription(
        Words.count(evacuees.size(), "patient")
            + " over "
            + Words.count(placed.stream().map(Evacuee::hospital).distinct().count(), "hospital")
            + "."
            + (placed.size() == evacuees.size()
                ? ""
                : " No bed for " + (evacuees.size() - placed.size()) + ".")
            + (afoot == 0 ? "" : " No free vehicle for " + afoot + "."));
  }

  /** {@code places} finds a facility by its id. */
  static List<Evacuee> read(Task task, Function<String, Place> places) {
    Place from = places.apply(task.getFor().getReferenceElement().getIdPart());
    Integer minutes = ((IntegerType) task.getInputFirstRep().getValue()).getValue();
    return task.getExtensionsByUrl(EVACUEE).stream()
        .map(
            line -> {
              Extension hospital = line.getExtensionByUrl("hospital");
              return new Evacuee(
                  EvacueeList.stored(line).request(from, minutes),
                  hospital == null
                      ? null
                      : places.apply(
                          ((Reference) hospital.getValue()).getReferenceElement().getIdPart()),
                  line.getExtensionString("unit"),
                  line.getExtensionString("reason"));
            })
        .toList();
  }
}
