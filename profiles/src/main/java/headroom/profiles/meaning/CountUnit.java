package headroom.profiles.meaning;

import headroom.terminology.Figures;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Quantity;

/** How the unit of a Quantity bears on the figure that it is sent for. */
enum CountUnit {
  RIGHT,
  DOUBTFUL,
  WRONG;

  private static final String TIME =
      "(ms|s|secs?|seconds?|min|mins|minutes?|h|hrs?|hours?|d|days?|wk|weeks?|mo|months?)";
  private static final Pattern MINUTES = Pattern.compile("min|mins|minutes?");
  private static final Pattern THINGS =
      Pattern.compile(
          "1|#|1?\\{[^}]*}|(bed|patient|person|ventilator|ambulance|unit|count|number)s?|people|each");
  private static final Pattern NO_COUNT =
      Pattern.compile(TIME + "|.*(/|per )" + TIME + "|.+%|%.+|.*(percent|ratio).*|pct|10[*^].*");

  /** Judges the value of an Observation, of a component, or of a group that has no populations. */
  static CountUnit of(SentValue sent) {
    CodeableConcept code =
        sent.parent() instanceof Observation.ObservationComponentComponent component
            ? component.getCode()
            : sent.parent() instanceof MeasureReport.MeasureReportGroupComponent group
                ? (group.hasPopulation() ? null : group.getCode())
                : sent.parent() instanceof Observation observation ? observation.getCode() : null;
    if (code == null
        || !(sent.value() instanceof Quantity quantity)
        || (!quantity.hasCode() && !quantity.hasUnit())) {
      return RIGHT;
    }
    String unit =
        Objects.toString(quantity.hasCode() ? quantity.getCode() : quantity.getUnit(), "")
            .strip()
            .toLowerCase(Locale.ROOT);
    return code.getCoding().stream()
        .flatMap(coding -> Figures.translate(coding).stream())
        .findFirst()
        .map(
            figure ->
                (figure.code().equals("longest-wait") ? MINUTES : THINGS).matcher(unit).matches()
                    ? RIGHT
                    : NO_COUNT.matcher(unit).matches() ? WRONG : DOUBTFUL)
        .orElse(RIGHT);
  }
}
