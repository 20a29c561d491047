package headroom.rules.engine.core.command;

import headroom.rules.values.Position;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Triage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps of a mass-casualty incident. A casualty is named by their tag, in any case. */
public sealed interface IncidentCommand extends Command {
  String incident();

  /**
   * Opens an incident, alerts the EDs and polls them.
   *
   * @param needs what immediate casualties are taken to have; major trauma if empty
   */
  record OpenIncident(
      Actor actor,
      String incident,
      String name,
      Position scene,
      boolean drill,
      List<String> needs,
      @Nullable Integer expected)
      implements IncidentCommand {}

  /** Ends an incident. A real one must first account for every casualty. */
  record CloseIncident(Actor actor, String incident) implements IncidentCommand {}

  /**
   * Records a casualty at the scene, or at the ED that they have reached. Sent again, it changes
   * nothing.
   *
   * @param tag may be left out at an ED, and one is then made
   */
  record RecordCasualty(
      Actor actor,
      String incident,
      @Nullable String tag,
      Triage triage,
      @Nullable Integer age,
      List<String> needs,
      @Nullable String facility)
      implements IncidentCommand {}

  /** Changes a casualty's category. */
  record Retriage(Actor actor, String incident, String tag, Triage triage)
      implements IncidentCommand {}

  /**
   * The commander's decision of where a casualty goes, or a change of it.
   *
   * @param run a crew's open run, which is sent there too
   */
  record SendCasualty(
      Actor actor,
      String incident,
      String tag,
      String facility,
      @Nullable String unit,
      @Nullable String run)
      implements IncidentCommand {}

  /** A casualty has reached an ED: the one that they were sent to, unless another is named. */
  record ReceiveCasualty(Actor actor, String incident, String tag, @Nullable String facility)
      implements IncidentCommand {}

  /** Says that a casualty is at the scene after all, was released, or was entered in error. */
  record RestateCasualty(Actor actor, String incident, String tag, Casualty.Stage stage)
      implements IncidentCommand {}
}
