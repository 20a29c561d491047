package headroom.server.movement.incidents;

import headroom.profiles.run.TaskDetails;
import headroom.terminology.TaskCode;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;

/** The Tasks that a commander or an ED sends. */
public final class IncidentFixture {
  private IncidentFixture() {}

  public static Task incident(String name, double latitude, double longitude, boolean drill) {
    var task =
        new Task()
            .setStatus(Task.TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.INCIDENT.concept())
            .setDescription(name)
            .setLocation(new Reference("#scene"));
    var scene = new Location();
    scene.setId("scene");
    scene.getPosition().setLatitude(latitude).setLongitude(longitude);
    task.addContained(scene);
    TaskDetails.input(task, "drill", new BooleanType(drill));
    return task;
  }

  /** One in central Columbus. */
  public static Task incident(String name, boolean drill) {
    return incident(name, 39.9609, -82.9910, drill);
  }

  /** At the scene, or with an ED a walk-in. */
  public static Task casualty(String incident, String tag, String triage, String ed) {
    var task =
        new Task()
            .setStatus(ed == null ? Task.TaskStatus.REQUESTED : Task.TaskStatus.COMPLETED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.CASUALTY.concept())
            .addPartOf(new Reference("Task/" + incident));
    TaskDetails.input(task, "tag", new StringType(tag));
    TaskDetails.input(task, "triage", new CodeType(triage));
    return ed == null ? task : task.setLocation(new Reference("Location/" + ed));
  }
}
