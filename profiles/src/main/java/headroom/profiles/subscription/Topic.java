package headroom.profiles.subscription;

import headroom.profiles.status.DeclarationStanding;
import headroom.profiles.transport.BedInputs;
import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import headroom.terminology.TaskCode;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;

/** What can be subscribed to. Each new version of a resource is an event of at most one topic. */
public enum Topic {
  ED_STATUS("Observation"),
  CAPACITY("Observation"),
  MODE("Flag"),
  ASSIGNMENT("Task"),
  TRANSPORT("Task"),
  PLACEMENT("Task"),
  INCIDENT("Task"),
  NOTICE("Communication");

  private final String focus;

  Topic(String focus) {
    this.focus = focus;
  }

  public static Optional<Topic> withUrl(String url) {
    return Arrays.stream(values()).filter(topic -> topic.url().equals(url)).findFirst();
  }

  public static Optional<Topic> of(Resource resource) {
    if (resource instanceof Observation observation) {
      return ofObservation(observation);
    }
    if (resource instanceof Task task) {
      return BedInputs.areIn(task)
          ? Optional.of(PLACEMENT)
          : TaskCode.in(task.getCode()).flatMap(Topic::ofTask);
    }
    if (resource instanceof Flag) {
      return Optional.of(MODE);
    }
    return resource instanceof Communication ? Optional.of(NOTICE) : Optional.empty();
  }

  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String url() {
    return Canonical.topic(code());
  }

  /** The type of the resources that its events are about. */
  public String focus() {
    return focus;
  }

  private static Optional<Topic> ofObservation(Observation observation) {
    if (!ObservationCode.ED_STATUS.isIn(observation.getCode())) {
      return Optional.of(CAPACITY);
    }
    // A declaration about the past or the future changes no present status.
    boolean present =
        Arrays.stream(DeclarationStanding.values())
            .noneMatch(standing -> standing.marks(observation));
    return present ? Optional.of(ED_STATUS) : Optional.empty();
  }

  private static Optional<Topic> ofTask(TaskCode code) {
    return switch (code) {
      case DESTINATION_ASSIGNMENT -> Optional.of(ASSIGNMENT);
      case TRANSPORT_REQUEST, TRANSPORT_MISSION -> Optional.of(TRANSPORT);
      case BED_OFFER, EVACUATION -> Optional.of(PLACEMENT);
      case INCIDENT, CASUALTY_POLL, CASUALTY -> Optional.of(INCIDENT);
      default -> Optional.empty();
    };
  }
}
