package headroom.rules.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of a reported figure.
 *
 * @param percentOf if given, the range is of {@code figure} as a percentage of this other figure
 */
public record Band(String figure, @Nullable String percentOf, int from, @Nullable Integer below) {
  public boolean contains(double value) {
    return value >= from && (below == null || value < below);
  }

  /** The figures it reads. */
  public List<String> figures() {
    return percentOf == null ? List.of(figure) : List.of(figure, percentOf);
  }
}
