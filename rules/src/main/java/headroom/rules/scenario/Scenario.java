package headroom.rules.scenario;

import headroom.rules.engine.core.RefusedException;
import headroom.rules.plan.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One test of a plan: steps taken from a start at which every ED is open and no mode is active. */
public final class Scenario {
  private final String file;
  private final Plan plan;
  private final String name;
  private final Instant start;
  private final List<Step> steps;

  /** A step, with its line in the file and the text of that line. */
  record Step(int line, String text, Consumer<ScenarioRun> action) {}

  Scenario(String file, Plan plan, String name, Instant start, List<Step> steps) {
    this.file = file;
    this.plan = plan;
    this.name = name;
    this.start = start;
    this.steps = steps;
  }

  public Plan plan() {
    return plan;
  }

  public String name() {
    return name;
  }

  public Instant start() {
    return start;
  }

  /** Runs it on the engine. See {@link #run(Driver)}. */
  public Optional<String> run() {
    return run(new EngineDriver(plan, start));
  }

  /**
   * Runs it on a driver that has just started its plan at its start.
   *
   * @return if a step failed: the step, what was expected and what was found
   */
  public Optional<String> run(Driver driver) {
    ScenarioRun session = new ScenarioRun(plan, driver, start, 0);
    for (Step step : steps) {
      try {
        step.action().accept(session);
      } catch (Mismatch mismatch) {
        return Optional.of(report(step, mismatch));
      } catch (RefusedException refused) {
        return Optional.of(
            report(step, new Mismatch("an answer", "refused: " + refused.getMessage())));
      }
    }
    return Optional.empty();
  }

  private String report(Step step, Mismatch mismatch) {
    return file
        + ":"
        + step.line()
        + ": step "
        + (steps.indexOf(step) + 1)
        + ": "
        + step.text()
        + "\n"
        + mismatch.getMessage();
  }

  @Override
  public String toString() {
    return plan.id() + ": " + name;
  }
}
