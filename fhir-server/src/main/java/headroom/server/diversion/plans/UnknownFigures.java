package headroom.server.diversion.plans;

import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.rules.yaml.Problem;
import headroom.rules.yaml.Spelling;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds figures that a plan names and no hospital can report: a rule on one would never fire. */
public final class UnknownFigures {
  private UnknownFigures() {}

  /**
   * Returns the plan, or throws {@link InvalidFileException} with the first line of each such
   * figure.
   */
  public static Plan refuse(Plan plan, String file) {
    List<String> known = Figures.all().stream().map(Figure::code).toList();
    List<String> lines = plan.text().lines().toList();
    List<Problem> problems = new ArrayList<>();
    for (String figure : plan.figures()) {
      if (!known.contains(figure)) {
        Predicate<String> names =
            Pattern.compile("^[^#]*(?<![\\w-])" + Pattern.quote(figure) + "(?![\\w-])")
                .asPredicate();
        int line =
            IntStream.range(0, lines.size())
                    .filter(i -> names.test(lines.get(i)))
                    .findFirst()
                    .orElse(-1)
                + 1;
        problems.add(
            new Problem(
                file,
                line,
                "Unknown figure " + Spelling.quote(figure) + ".",
                Spelling.suggest(figure, known)));
      }
    }
    if (!problems.isEmpty()) {
      throw new InvalidFileException(problems);
    }
    return plan;
  }
}
