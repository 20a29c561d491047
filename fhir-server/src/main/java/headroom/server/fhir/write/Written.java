package headroom.server.fhir.write;

import headroom.profiles.Outcomes;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;

/**
 * The result of a write.
 *
 * @param resource the resource as stored
 * @param created false for an update, and for a resend that was stored before
 * @param warnings what the sender should know, although the write succeeded
 */
public record Written(Resource resource, boolean created, List<String> warnings) {
  public static Written created(Resource resource) {
    return new Written(resource, true, List.of());
  }

  public static Written existing(Resource resource) {
    return new Written(resource, false, List.of());
  }

  /** What the sender is told when it asks for an OperationOutcome. */
  public OperationOutcome outcome() {
    return Outcomes.success(
        (created ? "Created " : "Stored as ") + resource.fhirType() + "/" + resource.getIdPart(),
        warnings);
  }

  public Written warn(String warning) {
    return new Written(
        resource, created, Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  /** The same result with these warnings too. */
  public Written warn(List<String> more) {
    return new Written(resource, created, Stream.concat(warnings.stream(), more.stream()).toList());
  }
}
