package headroom.rules.scenario;

import headroom.rules.engine.Engine;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.YamlDocument;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A scenario that is written one step at a time, with the state that its steps lead to. */
public record ScenarioDraft(Plan plan, List<String> steps, PlanState state) {
  /** A weekday morning, far from any change of the clocks. */
  private static final LocalDateTime START = LocalDateTime.parse("2027-01-12T09:00");

  public static ScenarioDraft of(Plan plan) {
    return new ScenarioDraft(
        plan, List.of(), Engine.start(plan, START.atZone(plan.zone()).toInstant()).state());
  }

  /** The draft with one more step, written as in a file; empty if the plan refuses it. */
  public Optional<ScenarioDraft> then(String step) {
    YamlDocument document = new YamlDocument("the draft");
    Consumer<ScenarioRun> action = Scenarios.action(new StepValues(plan), document.parse(step));
    document.requireSound();
    EngineDriver driver = new EngineDriver(plan, state);
    try {
      action.accept(new ScenarioRun(plan, driver, state.clock(), steps.size()));
    } catch (Mismatch refused) {
      return Optional.empty();
    }
    return Optional.of(
        new ScenarioDraft(
            plan, Stream.concat(steps.stream(), Stream.of(step)).toList(), driver.state()));
  }

  /** The draft with those of the steps that the plan allows. */
  public ScenarioDraft thenAny(List<String> more) {
    ScenarioDraft draft = this;
    for (String step : more) {
      draft = draft.then(step).orElse(draft);
    }
    return draft;
  }

  /** The scenario as an item of a file's {@code scenarios}, with some last steps. */
  public String yaml(String name, List<String> last) {
    return "- name: '"
        + name.replace("'", "''")
        + "'\n  start: "
        + START
        + "\n  steps:\n"
        + Stream.concat(steps.stream(), last.stream())
            .map(step -> "    - " + step + "\n")
            .collect(Collectors.joining());
  }
}
