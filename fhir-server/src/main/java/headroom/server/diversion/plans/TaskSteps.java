package headroom.server.diversion.plans;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.server.fhir.write.EditCheck;
import headroom.subscriptions.Store;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/** What runs and missions share when a client takes a step by updating a Task. */
public final class TaskSteps {
  /** A copy that is further behind than this is refused like any other edit. */
  private static final int VERSIONS_BEHIND = 5;

  private TaskSteps() {}

  /**
   * Refuses an update that changes more than the Task's status and the reason for it. A step may
   * come from a copy that is behind in its progress, so long as it agrees on what is to be done.
   */
  public static void requireStatusOnly(Task current, Task next) {
    Task compared = next.copy();
    if (next.getStatus() != current.getStatus()) {
      compared
          .setBusinessStatus(current.getBusinessStatus())
          .setLastModifiedElement(current.getLastModifiedElement())
          .setNote(current.getNote());
      compared
          .setExecutionPeriod(current.getExecutionPeriod())
          .setExtension(current.getExtension());
      compared.setStatus(current.getStatus()).setStatusReason(current.getStatusReason());
    }
    EditCheck.requireOnly(current, compared, "status");
  }

  /** Whether the update is a step that was made from an earlier version, as a retry is. */
  public static boolean isFromEarlierCopy(Store store, Task current, Task next) {
    if (isStatusOnly(current, next)) {
      return false;
    }
    int version = Integer.parseInt(current.getMeta().getVersionId());
    return IntStream.range(Math.max(1, version - VERSIONS_BEHIND), version)
        .mapToObj(
            number -> store.readVersion(Task.class, current.getIdPart(), Integer.toString(number)))
        .flatMap(Optional::stream)
        .anyMatch(
            earlier -> earlier.getStatus() != next.getStatus() && isStatusOnly(earlier, next));
  }

  private static boolean isStatusOnly(Task current, Task next) {
    try {
      requireStatusOnly(current, next);
      return true;
    } catch (InvalidResourceException edited) {
      return false;
    }
  }

  /** Why the client changed the status: its {@code statusReason}, or else a note that it added. */
  public static @Nullable String reason(Task current, Task next) {
    CodeableConcept reason = next.getStatusReason();
    Coding coded = reason.hasCoding() ? reason.getCodingFirstRep() : new Coding();
    String note =
        next.getNote().size() > current.getNote().size()
            ? next.getNote().get(next.getNote().size() - 1).getText()
            : null;
    return Stream.of(reason.getText(), coded.getDisplay(), coded.getCode(), note)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The 409 for a step that cannot be taken, worded as the engine's own. */
  public static BaseServerResponseException illegal(
      @Nullable String field, String problem, List<String> legalSteps) {
    return Outcomes.error(
        409,
        IssueType.CONFLICT,
        field,
        problem
            + " Legal steps: "
            + (legalSteps.isEmpty() ? "none" : String.join(", ", legalSteps))
            + ".");
  }
}
