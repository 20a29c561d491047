package headroom.profiles.transport;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.terminology.Canonical;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/** The number that a patient wears, as {@code Task.for} and as an identifier to search by. */
public final class PatientTag {
  public static final String SYSTEM = Canonical.of("sid", "patient-tag");

  private PatientTag() {}

  /**
   * The input {@code tag}, or else the identifier in {@code for} if that does not name the origin.
   */
  static @Nullable String of(Task task, NamedValues inputs) {
    String given = inputs.code("tag");
    String worn =
        isPatient(task) && inputs.value("from") != null
            ? task.getFor().getIdentifier().getValue().strip()
            : null;
    if (given != null && worn != null && !given.equals(worn)) {
      throw new InvalidResourceException(
          inputs.field("tag"), "it differs from the identifier in Task.for; give one tag");
    }
    return given != null ? given : worn;
  }

  private static boolean isPatient(Task task) {
    return task.getFor().getIdentifier().hasValue()
        && !"Location".equals(task.getFor().getReferenceElement().getResourceType());
  }

  /** Some warnings, with one more if {@code for} names a patient in a way that is not kept. */
  public static List<String> withWarning(List<String> warnings, Task sent) {
    Reference patient = sent.getFor();
    boolean kept =
        patient.isEmpty()
            || isPatient(sent)
            || "Location".equals(patient.getReferenceElement().getResourceType());
    return kept
        ? warnings
        : Stream.concat(
                warnings.stream(),
                Stream.of(
                    "Task.for was left out. To keep a patient's tag, give it as Task.for.identifier."))
            .toList();
  }

  /**
   * Marks a Task as a tagged patient's. The system under which the request gave the tag is kept.
   */
  public static void write(Task task, String tag, Task request) {
    task.setFor(
        new Reference()
            .setType("Patient")
            .setIdentifier(
                new Identifier()
                    .setValue(tag)
                    .setSystem(
                        isPatient(request)
                            ? request.getFor().getIdentifier().getSystem()
                            : SYSTEM)));
    if (in(task).isEmpty()) {
      task.addIdentifier().setSystem(SYSTEM).setValue(tag);
    }
  }

  /** The tag of a stored Task. */
  public static Optional<String> in(Task task) {
    return task.getIdentifier().stream()
        .filter(identifier -> SYSTEM.equals(identifier.getSystem()))
        .map(Identifier::getValue)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * The sender's own numbers for a request. A tag is none, since one patient makes several moves.
   */
  public static List<Identifier> numbers(Task task) {
    return task.getIdentifier().stream()
        .filter(identifier -> !SYSTEM.equals(identifier.getSystem()))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
