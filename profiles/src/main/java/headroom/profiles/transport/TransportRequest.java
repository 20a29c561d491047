package headroom.profiles.transport;

import static java.util.Objects.requireNonNullElse;

import headroom.profiles.FacilityIds;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.profiles.run.TaskDetails;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Annotation;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/**
 * What a Task that asks for transport says.
 *
 * @param careLevel absent for the lowest
 * @param withinMinutes how soon a unit must be able to reach the origin
 * @param verified the coordinator who sends it has confirmed the need
 */
public record TransportRequest(
    String from,
    String to,
    int patients,
    @Nullable String careLevel,
    int withinMinutes,
    boolean returnTrip,
    boolean federal,
    boolean verified,
    @Nullable String note,
    String priority,
    @Nullable Instant pickupAt,
    @Nullable String tag) {
  /** The codes of the inputs that a request may have. */
  public static final List<String> INPUTS =
      List.of(
          "from",
          "to",
          "within-minutes",
          "patients",
          "care-level",
          "return-trip",
          "federal",
          "verified",
          "pickup-at",
          "tag");

  /** More than any one vehicle holds; a larger move is several requests. */
  static final int MOST_PATIENTS = 200;

  /** A week: units ordered from another state take up to three days to come. */
  static final int LONGEST_WAIT = 7 * 24 * 60;

  /** Reads and checks a request. {@code for} and {@code location} may stand for its two ends. */
  public static TransportRequest of(Task task, FacilityIds facilities) {
    NamedValues inputs = NamedValues.ofInputs(task, INPUTS);
    String from = inputs.facility("from", facilities);
    String to = inputs.facility("to", facilities);
    if (to == null && !task.hasLocation()) {
      throw new InvalidResourceException(
          inputs.field("to"),
          "this is required, unless the input bed asks for a hospital to be found");
    }

    return new TransportRequest(
        inputs.required(
            "from",
            from == null && task.hasFor() ? facilities.of(task.getFor(), "Task.for") : from),
        inputs.required(
            "to",
            to == null && task.hasLocation()
                ? facilities.of(task.getLocation(), "Task.location")
                : to),
        requireNonNullElse(inputs.whole("patients", 1, MOST_PATIENTS), 1),
        inputs.code("care-level"),
        inputs.required("within-minutes", inputs.whole("within-minutes", 0, LONGEST_WAIT)),
        inputs.flag("return-trip"),
        inputs.flag("federal"),
        inputs.flag("verified"),
        note(task),
        priority(task),
        inputs.time("pickup-at"),
        PatientTag.of(task, inputs));
  }

  static @Nullable String note(Task task) {
    String note =
        task.getNote().stream()
            .filter(Annotation::hasText)
            .map(Annotation::getText)
            .collect(Collectors.joining("\n"));
    return note.isEmpty() ? task.getDescription() : note;
  }

  static String priority(Task task) {
    return task.hasPriority() ? task.getPriority().toCode() : "routine";
  }

  /**
   * Makes a start that lies ahead, in {@code restriction} or {@code executionPeriod}, the input
   * {@code pickup-at}.
   */
  public static Task scheduled(Task task, Instant now) {
    if (NamedValues.ofInputs(task, INPUTS).value("pickup-at") == null) {
      boolean restricted = task.getRestriction().getPeriod().getStart() != null;
      DateTimeType start =
          (restricted ? task.getRestriction().getPeriod() : task.getExecutionPeriod())
              .getStartElement();
      if (start.hasValue() && start.getValue().toInstant().isAfter(now)) {
        TaskDetails.input(
            task,
            "pickup-at",
            FhirTimes.dateTime(
                FhirTimes.read(
                    start,
                    restricted ? "Task.restriction.period.start" : "Task.executionPeriod.start")));
      }
    }
    return task;
  }
}
