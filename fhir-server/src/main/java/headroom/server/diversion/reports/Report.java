package headroom.server.diversion.reports;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The values of the metrics, for each facility or mode and for the whole plan. */
final class Report {
  /** Stands for the whole plan. No facility or mode can have an empty id. */
  static final String TOTAL = "";

  private final Map<Metric, Map<String, Double>> values = new EnumMap<>(Metric.class);

  /** Adds to a sum, and to its total. */
  void add(Metric metric, String subject, double amount) {
    of(metric).merge(subject, amount, Double::sum);
    of(metric).merge(TOTAL, amount, Double::sum);
  }

  void set(Metric metric, String subject, double value) {
    of(metric).put(subject, value);
  }

  Optional<BigDecimal> value(Metric metric, String subject) {
    return Optional.ofNullable(of(metric).get(subject))
        .or(() -> metric.isSum() ? Optional.of(0.0) : Optional.empty())
        .map(Report::rounded);
  }

  /** Those with a value, which may since have left the plan. */
  Set<String> subjects(Breakdown breakdown) {
    Set<String> subjects = new TreeSet<>();
    values.forEach(
        (metric, bySubject) -> {
          if (metric.breakdown() == breakdown) {
            subjects.addAll(bySubject.keySet());
          }
        });
    subjects.remove(TOTAL);
    return subjects;
  }

  /** To two decimals, which for hours is under a minute, and without trailing zeros. */
  static BigDecimal rounded(double value) {
    BigDecimal shortest =
        BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP).stripTrailingZeros();
    return shortest.scale() < 0 ? shortest.setScale(0, RoundingMode.UNNECESSARY) : shortest;
  }

  private Map<String, Double> of(Metric metric) {
    return values.computeIfAbsent(metric, unused -> new HashMap<>());
  }
}
