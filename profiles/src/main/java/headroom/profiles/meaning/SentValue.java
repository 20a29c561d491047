package headroom.profiles.meaning;

import headroom.profiles.capacity.CapacityReport;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Annotation;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;

/**
 * One value that a client sent, with what a {@link Ruling} may ask about it.
 *
 * @param parent the element or the resource that holds it
 * @param isNew whether the resource is being created
 * @param isElsewhere whether a reference is to another server
 */
public record SentValue(
    Base value,
    Base parent,
    Resource resource,
    boolean isNew,
    Instant now,
    Predicate<String> isElsewhere) {
  /** Whether it is a time ahead of now, by more than clocks differ. */
  boolean isAhead() {
    return value instanceof BaseDateTimeType time
        && time.hasValue()
        && CapacityReport.isFuture(time.getValue().toInstant(), now);
  }

  /** Whether it is a time other than now, by more than clocks differ. */
  boolean isAnotherTime() {
    return isAhead()
        || (value instanceof BaseDateTimeType time
            && time.hasValue()
            && time.getValue().toInstant().isBefore(now.minus(CapacityReport.CLOCK_SKEW)));
  }

  /**
   * Whether it is, or as an input or one of our extensions holds, the URL of a place on another
   * server.
   */
  boolean namesPlaceElsewhere() {
    Base held =
        value instanceof Task.ParameterComponent input
            ? input.getValue()
            : value instanceof Extension extension && OwnExtensions.isOurs(extension)
                ? extension.getValue()
                : value;
    return held instanceof Reference place
        && place.hasReference()
        && Arrays.asList("Location", "Organization")
            .contains(place.getReferenceElement().getResourceType())
        && isElsewhere.test(place.getReference());
  }

  /**
   * Whether the stored resource holds it anywhere. The server writes a Task anew from what it has
   * used.
   */
  boolean isKeptIn(Base stored) {
    return isSame(stored)
        || stored.children().stream()
            .flatMap(element -> element.getValues().stream())
            .anyMatch(each -> each != null && !each.isEmpty() && isKeptIn(each));
  }

  private boolean isSame(Base kept) {
    if (value instanceof Reference sent && kept instanceof Reference other) {
      return (sent.hasReference() && target(sent).equals(target(other)))
          || (sent.hasIdentifier()
              && other.hasIdentifier()
              && Objects.equals(sent.getIdentifier().getValue(), other.getIdentifier().getValue()));
    }
    if (value instanceof BaseDateTimeType sent && kept instanceof BaseDateTimeType other) {
      return sent.hasValue()
          && other.hasValue()
          && sent.getValue().toInstant().equals(other.getValue().toInstant());
    }
    if (value instanceof Coding sent && kept instanceof Coding other) {
      return sent.hasCode() && sent.getCode().equals(other.getCode());
    }
    if (value instanceof StringType sent && kept instanceof Annotation note) {
      return Objects.equals(sent.getValue(), note.getText());
    }
    return value.getClass() == kept.getClass() && value.equalsDeep(kept);
  }

  /**
   * The server gives a contained resource an id of its own, so any two such references are alike.
   */
  private static String target(Reference reference) {
    return Objects.toString(reference.getReference(), "").replaceFirst("^#.*", "#");
  }
}
