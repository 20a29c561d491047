package headroom.rules.scenario;

import static java.util.Objects.requireNonNull;

import headroom.rules.language.Plans;
import headroom.rules.language.RegisteredSite;
import headroom.rules.plan.Plan;
import headroom.rules.values.Words;
import headroom.rules.yaml.InvalidFileException;
import headroom.rules.yaml.TextFile;
import headroom.rules.yaml.YamlDocument;
import headroom.rules.yaml.YamlNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads scenario files. */
public final class Scenarios {
  private static final String BESIDE = "refused because warned as approved-by pending reason";

  private Scenarios() {}

  /**
   * Reads a file, and the plan that it names.
   *
   * @throws InvalidFileException with every problem in the file, or else in its plan
   */
  public static List<Scenario> read(Path file) {
    return read(file, null);
  }

  /** The same, for a plan that may name registered facilities. */
  public static List<Scenario> read(Path file, @Nullable Supplier<List<RegisteredSite>> register) {
    String text = TextFile.read(file);
    YamlDocument document = new YamlDocument(file.toString());
    YamlNode root = document.parse(text);
    if (root.get("facilities").present()) {
      root.problem("This is a plan, not a file of scenarios.", "Check a plan with 'plan check'.");
      document.requireSound();
    }
    root.keys("plan scenarios").get("scenarios").required();
    String name = root.get("plan").text();
    document.requireSound();
    Plan plan =
        Plans.underOwnKeys(
            Plans.load(name, Objects.requireNonNullElse(file.getParent(), Path.of("")), register));
    List<String> lines = text.lines().toList();
    StepValues values = new StepValues(plan);
    List<Scenario> scenarios =
        root.get("scenarios")
            .list(
                node ->
                    new Scenario(
                        file.toString(),
                        plan,
                        node.keys("name start steps").get("name").text(),
                        values.instant(node.get("start")),
                        node.get("steps")
                            .required()
                            .list(
                                step ->
                                    new Scenario.Step(
                                        step.line(), quote(lines, step), action(values, step)))));
    document.requireSound();
    return scenarios;
  }

  private static String quote(List<String> lines, YamlNode step) {
    return lines.get(Math.min(step.line(), lines.size()) - 1).strip().replaceFirst("^- +", "");
  }

  static Consumer<ScenarioRun> action(StepValues values, YamlNode node) {
    Map<String, Function<StepInput, Consumer<ScenarioRun>>> verbs = new LinkedHashMap<>();
    verbs.put("at", Scenarios::at);
    verbs.put("expect", step -> Expectations.read(values, step.value()));
    verbs.putAll(StatusSteps.VERBS);
    verbs.putAll(RunSteps.VERBS);
    verbs.putAll(IncidentSteps.VERBS);
    verbs.putAll(TransportSteps.VERBS);
    verbs.putAll(PlacementSteps.VERBS);
    node.keys(String.join(" ", new TreeSet<>(verbs.keySet())) + " " + BESIDE);
    List<String> given = node.entries().keySet().stream().filter(verbs::containsKey).toList();
    if (given.size() != 1) {
      node.problem(
          given.isEmpty()
              ? "This step does nothing."
              : "A step does one thing, not " + Words.all(given) + ".",
          "Start each step with a dash and its verb.");
      return session -> {};
    }
    StepInput step = new StepInput(values, node, node.get(given.get(0)));
    Consumer<ScenarioRun> action = requireNonNull(verbs.get(given.get(0))).apply(step);
    if (step.refused()) {
      String because = node.get("because").or("", YamlNode::text);
      return session -> session.expectRefused(action, because);
    }
    if (node.get("because").present()) {
      node.get("because").problem("'because' describes a refusal.", "Add 'refused: true'.");
    }
    Boolean warned = node.get("warned").optional(YamlNode::flag);
    return session -> session.expectAccepted(action, warned);
  }

  private static Consumer<ScenarioRun> at(StepInput step) {
    Instant to = step.values().instant(step.value());
    return session -> {
      if (to.isBefore(session.now) || to.isAfter(session.now.plus(StepValues.LONGEST_JUMP))) {
        throw new Mismatch(
            "a time up to "
                + Words.duration(StepValues.LONGEST_JUMP)
                + " after "
                + step.values().local(session.now),
            step.values().local(to));
      }
      session.now = to;
      session.driver.moveClock(to);
    };
  }
}
