package headroom.profiles.capacity;

import headroom.profiles.InvalidResourceException;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import headroom.terminology.Systems;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.MeasureReport.MeasureReportGroupComponent;
import org.hl7.fhir.r4.model.MeasureReport.MeasureReportGroupPopulationComponent;

/**
 * The bed counts in a MeasureReport. US SAFR, in its published and its ballot form, names a figure
 * in {@code group.code}; SANER names it in {@code population.code} or, before its release, as SAFR.
 *
 * @param unknown the codes of the groups and populations that are no figures
 */
public record MeasuredCounts(Map<Figure, Integer> counts, List<String> unknown) {
  /** Reads every group; {@code path} is where the report stands, for messages. */
  public static MeasuredCounts read(MeasureReport report, String path) {
    var measured = new MeasuredCounts(new LinkedHashMap<>(), new ArrayList<>());
    for (int i = 0; i < report.getGroup().size(); i++) {
      measured.add(report.getGroup().get(i), path + ".group[" + i + "]");
    }
    return measured;
  }

  private void add(MeasureReportGroupComponent group, String field) {
    Optional<Figure> own = figure(group.getCode());
    List<MeasureReportGroupPopulationComponent> populations = group.getPopulation();
    List<String> others = new ArrayList<>();
    for (int i = 0; i < populations.size(); i++) {
      MeasureReportGroupPopulationComponent population = populations.get(i);
      Optional<Figure> named = figure(population.getCode());
      if (named.isEmpty() && (populations.size() == 1 || isInitial(population))) {
        named = own;
      }
      String place = field + ".population[" + i + "]";
      if (named.isEmpty()) {
        others.add(CapacityProfile.describe(population.getCode()));
      } else if (population.hasCount()) {
        put(named.get(), Counts.read(population.getCountElement(), place + ".count"), place);
      }
    }
    if (own.isPresent() && populations.isEmpty() && group.hasMeasureScore()) {
      put(own.get(), Counts.read(group.getMeasureScore(), field + ".measureScore"), field);
    } else if (others.size() < populations.size()) {
      unknown.addAll(others);
    } else if (own.isEmpty() || !others.isEmpty()) {
      unknown.add(
          group.hasCode() && group.getCode().hasCoding()
              ? CapacityProfile.describe(group.getCode())
              : field);
    }
  }

  private void put(Figure figure, Optional<Integer> count, String field) {
    if (count.isPresent()) {
      Integer earlier = counts.putIfAbsent(figure, count.get());
      if (earlier != null && !earlier.equals(count.get())) {
        throw new InvalidResourceException(
            field,
            "%s is given as both %d and %d; give it once"
                .formatted(figure.code(), earlier, count.get()));
      }
    }
  }

  /** A LOINC code is trusted over a name, because the SAFR guide crosses two of its names. */
  private static Optional<Figure> figure(CodeableConcept code) {
    return Figures.in(code).or(() -> CapacityProfile.figuresIn(code).stream().findFirst());
  }

  private static boolean isInitial(MeasureReportGroupPopulationComponent population) {
    return population.getCode().hasCoding(Systems.MEASURE_POPULATION, "initial-population");
  }
}
