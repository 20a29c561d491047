package headroom.profiles.incident;

import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import java.util.List;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * What a Task that records a casualty says.
 *
 * @param facility the ED that they have come to; absent at the scene
 */
public record CasualtyRequest(
    String incident,
    @Nullable String tag,
    String triage,
    @Nullable Integer age,
    List<String> needs,
    @Nullable String facility) {

  public static CasualtyRequest of(Task task, FacilityIds facilities) {

    NamedValues inputs = NamedValues.ofInputs(task, List.of("tag", "triage", "age", "need"));
    String tag = inputs.code("tag");
    String worn = task.getFor().getIdentifier().getValue();
    if (tag != null && worn != null && !tag.equals(worn.strip())) {
      throw new InvalidResourceException(
          inputs.field("tag"), "it differs from the identifier in Task.for; give one tag");
    }
    if (task.getStatus()
        != (task.hasLocation() ? Task.TaskStatus.COMPLETED : Task.TaskStatus.REQUESTED)) {
      throw new InvalidResourceException(
          "Task.status",
          "use requested and no Task.location for a casualty at the scene, or completed with the ED as Task.location for one who has come to it; to choose an ED, use $send");
    }
    return new CasualtyRequest(
        incidentOf(task),
        tag != null ? tag : worn,
        inputs.required("triage", inputs.code("triage")),
        inputs.whole("age", 0, 130),
        inputs.codes("need"),
        task.hasLocation() ? facilities.of(task.getLocation(), "Task.location") : null);
  }

  /** The id of a casualty's incident. */
  public static String incidentOf(Task task) {
    if (task.getPartOf().size() != 1
        || !"Task".equals(task.getPartOfFirstRep().getReferenceElement().getResourceType())) {
      throw new InvalidResourceException("Task.partOf", "name the one incident, as Task/<id>");
    }
    return task.getPartOfFirstRep().getReferenceElement().getIdPart();
  }
}
