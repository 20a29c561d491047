package headroom.server.movement.transport;

import headroom.profiles.run.TaskDetails;
import headroom.profiles.transport.UnitDevice;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.movement.runs.RunFixture;
import headroom.terminology.TaskCode;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.hl7.fhir.r4.model.Type;

/** Builds units and transport requests, for any test that needs one. */
public final class MoveFixture {
  private MoveFixture() {}

  /** A unit that no facility owns. */
  public static Device unit(String id, String kind, boolean dedicated, int minutesAway) {
    var unit = new Device().setType(TaskDetails.concept(UnitDevice.KINDS, kind));
    unit.setId(id);
    return RunFixture.with(
        RunFixture.with(unit, "dedicated", new BooleanType(dedicated)),
        "minutes-away",
        new IntegerType(minutesAway));
  }

  public static void register(Client coordinator, Device unit) {
    coordinator.put("Device/" + unit.getIdPart(), unit).ok();
  }

  /** A request to move one patient. */
  public static Task request(String from, String to, int withinMinutes) {
    var task =
        new Task()
            .setStatus(TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.TRANSPORT_REQUEST.concept());
    return with(
        with(with(task, "from", RunFixture.place(from)), "to", RunFixture.place(to)),
        "within-minutes",
        new IntegerType(withinMinutes));
  }

  /** A request for a bed. */
  public static Task bed(String from, String figure) {
    var task =
        new Task()
            .setStatus(TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.TRANSPORT_REQUEST.concept());
    return with(with(task, "from", RunFixture.place(from)), "bed", new CodeType(figure));
  }

  public static Task with(Task request, String input, Type value) {
    TaskDetails.input(request, input, value);
    return request;
  }

  /** Posts a coordinator's own request, verified, and returns its mission. */
  public static Task mission(Client coordinator, Task request) {
    Task stored =
        coordinator
            .post("Task", with(request, "verified", new BooleanType(true)))
            .expect(201)
            .resource(Task.class);
    return coordinator.read(Task.class, RunFixture.texts(stored, "mission").get(0));
  }

  /** Takes a step on a request or a mission; the parameters are names and values in turn. */
  public static Reply step(Client client, Task task, String step, Object... parameters) {
    return client.post("Task/" + task.getIdPart() + "/$" + step, RunFixture.parameters(parameters));
  }

  /** The id of the mission's unit, or null. */
  public static String unitOf(Task mission) {
    return mission.getOwner().getReferenceElement().getIdPart();
  }

  /** One part of what the plan knows of a unit, such as {@code status}. */
  public static String state(Device unit, String part) {
    return unit.getExtensionByUrl(UnitDevice.STATE)
        .getExtensionByUrl(part)
        .getValue()
        .primitiveValue();
  }
}
