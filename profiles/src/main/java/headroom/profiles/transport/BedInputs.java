package headroom.profiles.transport;

import headroom.profiles.FacilityIds;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import headroom.terminology.TaskCode;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * What a Task that asks for a bed says.
 *
 * @param careLevel as given, or else the usual one for such a bed
 * @param withinMinutes absent for the usual time
 */
public record BedInputs(
    String from,
    Figure bed,
    @Nullable Integer age,
    List<String> needs,
    @Nullable String prefers,
    String careLevel,
    String priority,
    @Nullable Integer withinMinutes,
    @Nullable String tag,
    @Nullable String note,
    boolean verified) {
  /** The codes of the inputs that such a request may have. */
  public static final List<String> INPUTS =
      List.of(
          "from",
          "bed",
          "age",
          "need",
          "prefers",
          "care-level",
          "within-minutes",
          "tag",
          "patients",
          "verified");

  private static final int OLDEST = 130;
  private static final Pattern FREE = Pattern.compile("(?i)-available |unoccupied");
  private static final Pattern CRITICAL =
      Pattern.compile("(?i)critical|icu-|ventilator|(?<!non-)intensive");

  /** Whether a Task is a request for transport that asks for a bed. */
  public static boolean areIn(Task task) {
    return TaskCode.TRANSPORT_REQUEST.isIn(task.getCode())
        && task.getInput().stream()
            .map(Task.ParameterComponent::getType)
            .anyMatch(
                type ->
                    "bed"
                        .equals(
                            type.hasCoding()
                                ? type.getCodingFirstRep().getCode()
                                : type.getText()));
  }

  /**
   * Reads and checks a request. {@code for} may stand for the origin, and {@code location} for the
   * hospital asked for.
   */
  public static BedInputs of(Task task, FacilityIds facilities) {
    NamedValues inputs = NamedValues.ofInputs(task, INPUTS);
    if (Objects.requireNonNullElse(inputs.whole("patients", 1, TransportRequest.MOST_PATIENTS), 1)
        > 1) {
      throw new InvalidResourceException(
          inputs.field("patients"),
          "a bed is sought for one patient; for several, use $plan-evacuation");
    }
    String from = inputs.facility("from", facilities);
    String prefers = inputs.facility("prefers", facilities);
    Figure bed = figure(inputs.required("bed", inputs.code("bed")), inputs.field("bed"));
    return new BedInputs(
        inputs.required(
            "from",
            from == null && task.hasFor() ? facilities.of(task.getFor(), "Task.for") : from),
        bed,
        inputs.whole("age", 0, OLDEST),
        inputs.codes("need"),
        prefers == null && task.hasLocation()
            ? facilities.of(task.getLocation(), "Task.location")
            : prefers,
        Objects.requireNonNullElse(inputs.code("care-level"), usualCare(bed)),
        TransportRequest.priority(task),
        inputs.whole("within-minutes", 0, TransportRequest.LONGEST_WAIT),
        PatientTag.of(task, inputs),
        TransportRequest.note(task),
        inputs.flag("verified"));
  }

  /** The figure that a code or a name stands for, if it counts free beds. */
  public static Figure figure(String given, String field) {
    return Figures.parse(given)
        .filter(figure -> FREE.matcher(words(figure)).find())
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    field,
                    "give a figure that counts free beds, such as critical-care-available, med-surg-available or a LOINC code for unoccupied beds"));
  }

  /** A patient for intensive care must not get a basic ambulance because nobody said otherwise. */
  public static String usualCare(Figure bed) {
    return CRITICAL.matcher(words(bed)).find()
        ? "critical-care"
        : bed.code().startsWith("telemetry") ? "als" : "bls";
  }

  private static String words(Figure figure) {
    return figure.code() + " " + figure.display();
  }
}
