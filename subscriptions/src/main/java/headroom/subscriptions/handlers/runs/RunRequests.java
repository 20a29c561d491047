package headroom.subscriptions.handlers.runs;

import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunEncounter;
import headroom.profiles.run.RunScene;
import headroom.profiles.run.Stay;
import headroom.rules.plan.Patient;
import headroom.rules.values.Position;
import headroom.terminology.Acuity;

/** Turns what an Encounter says into what the engine asks for. */
public final class RunRequests {
  private RunRequests() {}

  public static Patient patient(PatientFacts facts) {
    return new Patient(
        facts.acuity() == Acuity.CRITICAL,
        facts.age(),
        facts.heightCm(),
        facts.weightKg(),
        facts.needs(),
        facts.traumaScore(),
        facts.transfer(),
        facts.prefers(),
        facts.insists(),
        facts.dischargedFrom(),
        facts.massCasualty());
  }

  public static Position position(RunScene scene) {
    return new Position(scene.latitude(), scene.longitude());
  }

  /** The Encounter's element for a field that the engine names in a refusal. */
  public static String field(String name) {
    return switch (name) {
      case "scene", "near" -> RunScene.FIELD;
      case "facility", "destination" -> Stay.FIELD;
      case "at" -> Stay.FIELD + ".period";
      case "height-cm" -> "Encounter.extension('height')";
      case "weight-kg" -> "Encounter.extension('weight')";
      case "needs" -> "Encounter.reasonCode";
      case "road-minutes" -> "Encounter.extension('road-time')";
      default ->
          RunEncounter.EXTENSIONS.contains(name) ? "Encounter.extension('" + name + "')" : name;
    };
  }
}
