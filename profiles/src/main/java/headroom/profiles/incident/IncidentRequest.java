package headroom.profiles.incident;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.profiles.run.TaskDetails;
import java.util.List;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * What a Task that opens an incident says.
 *
 * @param needs what immediate casualties are taken to have
 */
public record IncidentRequest(
    String name,
    double latitude,
    double longitude,
    boolean drill,
    List<String> needs,
    @Nullable Integer expected) {
  /** How errors name the scene's position. */
  public static final String SCENE = "Task.contained.position";

  /** The security label by which FHIR marks test data. It is on every Task of a drill. */
  private static final Coding TEST_DATA =
      new Coding("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", null);

  public static IncidentRequest of(Task task) {
    NamedValues inputs = NamedValues.ofInputs(task, List.of("drill", "need", "expected"));
    if (!task.hasDescription()) {
      throw new InvalidResourceException("Task.description", "give the incident's name");
    }
    List<Location> places =
        task.getContained().stream()
            .filter(Location.class::isInstance)
            .map(Location.class::cast)
            .toList();
    if (places.size() != 1
        || !places.get(0).getPosition().hasLatitude()
        || !places.get(0).getPosition().hasLongitude()) {
      throw new InvalidResourceException(
          SCENE,
          "give the scene as one contained Location with a position, and refer to it from Task.location");
    }
    boolean labelled =
        task.getMeta().getSecurity(TEST_DATA.getSystem(), TEST_DATA.getCode()) != null;
    if (labelled && !inputs.flag("drill")) {
      throw new InvalidResourceException(
          inputs.field("drill"),
          "the Task is labelled as test data; set this to true, or take the label off");
    }
    var position = places.get(0).getPosition();
    return new IncidentRequest(
        task.getDescription().strip(),
        position.getLatitude().doubleValue(),
        position.getLongitude().doubleValue(),
        inputs.flag("drill"),
        inputs.codes("need"),
        inputs.whole("expected", 1, 100_000));
  }

  /** Says whether a Task is a drill's. */
  public static void markDrill(Task task, boolean drill) {
    TaskDetails.input(task, "drill", new BooleanType(drill));
    if (drill) {
      task.getMeta().addSecurity(TEST_DATA.copy());
    }
  }
}
