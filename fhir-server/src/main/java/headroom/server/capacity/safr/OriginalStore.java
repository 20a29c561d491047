package headroom.server.capacity.safr;

import headroom.profiles.capacity.CapacityProfile;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.capacity.intake.CapacityHistory;
import headroom.server.capacity.intake.ReportReceipts;
import headroom.server.capacity.intake.ReportWriter;
import headroom.server.capacity.intake.ReportedCount;
import headroom.server.capacity.safr.MeasureSubmission.Part;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.terminology.Figure;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores an original once, with a capacity report for each of its parts. */
@Component
final class OriginalStore {
  /** Later than this, the same counts for "today" are a new word that they still hold. */
  private static final Duration RETRIES = Duration.ofMinutes(15);

  private final Store store;
  private final Access access;
  private final ReportWriter reports;
  private final ReportReceipts receipts;
  private final CapacityHistory history;

  OriginalStore(
      Store store,
      Access access,
      ReportWriter reports,
      ReportReceipts receipts,
      CapacityHistory history) {
    this.store = store;
    this.access = access;
    this.reports = reports;
    this.receipts = receipts;
    this.history = history;
  }

  Written create(Resource original, MeasureSubmission submission, Caller caller) {
    requireAllowed(submission, caller);
    retract(null, submission, caller);
    UUID key = submission.key(original.fhirType());
    Optional<? extends Resource> earlier =
        receipts
            .find(submission.parts().get(0).facility(), List.of(key))
            .filter(id -> !original.hasId())
            .flatMap(id -> store.read(original.getClass(), id))
            .filter(first -> wasAmended(first, submission) || stillHolds(first, submission));
    if (earlier.isPresent()) {
      return new Written(earlier.get(), false, submission.warnings());
    }
    Resource stored = original.hasId() ? store.put(original) : store.create(original);
    return new Written(stored, true, derive(stored, submission, caller));
  }

  /**
   * Stores a new version. Senders PUT each day's counts to one id, so an earlier version's reports
   * stay, except those that this version gives again for the same facility and time.
   */
  Written update(
      Resource next, MeasureSubmission before, MeasureSubmission submission, Caller caller) {
    requireAllowed(before, caller);
    requireAllowed(submission, caller);
    Resource stored = store.put(next);
    retract(versions(stored), submission, caller);
    if (before.key(next.fhirType()).equals(submission.key(next.fhirType()))
        && stillHolds(stored, submission)) {
      return new Written(stored, false, submission.warnings());
    }
    submission.parts().forEach(part -> withdraw(stored, part, caller));
    return new Written(stored, false, derive(stored, submission, caller));
  }

  /** A late retry of a dated report must not undo the new version that it has had since. */
  private static boolean wasAmended(Resource original, MeasureSubmission submission) {
    return !"1".equals(original.getMeta().getVersionId())
        && submission.parts().stream().noneMatch(Part::timedByReceipt);
  }

  /** Whether storing it again would change nothing. A count of 5, then 3, then 5 is no resend. */
  private boolean stillHolds(Resource original, MeasureSubmission submission) {
    for (Part part : submission.parts()) {
      Instant at = part.report().at();
      Map<Figure, ReportedCount> standing = new HashMap<>();
      (part.timedByReceipt()
              ? history.latest(List.of(part.facility()), List.of())
              : history.reportedFor(part.facility(), at))
          .forEach(count -> standing.put(count.figure(), count));
      for (var said : part.report().counts().entrySet()) {
        ReportedCount count = standing.get(said.getKey());
        if (count == null
            || count.at().plus(RETRIES).isBefore(at)
            || (count.value() != said.getValue() && !isCorrectionOf(original, count))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isCorrectionOf(Resource original, ReportedCount count) {
    return store
        .read(Observation.class, Objects.requireNonNull(count.observation()))
        .filter(report -> cameFrom(original, report))
        .isPresent();
  }

  /**
   * A report in error takes back what it last counted for its period, with the earlier reports that
   * only said the same. It leaves alone a report that is dated after it.
   */
  private void retract(@Nullable String original, MeasureSubmission submission, Caller caller) {
    for (Part part : submission.parts()) {
      Optional<Observation> report =
          part.isRetraction()
              ? noted(part, part.names(original))
                  .filter(last -> !CapacityProfile.read(last).at().isAfter(part.report().at()))
              : Optional.empty();
      while (report.isPresent()) {
        withdraw(report.get(), caller);
        report = noted(part, List.of(renews(report.get().getIdPart())));
      }
    }
  }

  /** The report that is noted under one of the keys, unless it has been withdrawn. */
  private Optional<Observation> noted(Part part, List<UUID> keys) {
    return receipts
        .find(part.facility(), keys)
        .flatMap(id -> store.read(Observation.class, id))
        .filter(report -> !CapacityProfile.isWithdrawn(report));
  }

  /** The key of the report whose counts this one gave again. */
  private static UUID renews(String report) {
    return ReportReceipts.key(List.of("renews", report));
  }

  private void requireAllowed(MeasureSubmission submission, Caller caller) {
    for (Part part : submission.parts()) {
      access.require(caller, Action.CREATE, observation(part, caller));
    }
  }

  private List<String> derive(Resource original, MeasureSubmission submission, Caller caller) {
    receipts.put(submission.key(original.fhirType()), original.getIdPart());
    List<String> warnings = new ArrayList<>(submission.warnings());
    for (Part part : submission.parts()) {
      if (!part.report().counts().isEmpty()) {
        Observation report = observation(part, caller);
        report.addExtension(
            CapacityProfile.ORIGINAL,
            new Reference(versions(original) + original.getMeta().getVersionId()));
        Written written = reports.create(report, caller);
        warnings.addAll(written.warnings());
        String id = written.resource().getIdPart();
        List<UUID> names = part.names(versions(original));
        noted(part, names)
            .filter(last -> CapacityProfile.read(last).counts().equals(part.report().counts()))
            .ifPresent(last -> receipts.put(renews(id), last.getIdPart()));
        names.forEach(name -> receipts.put(name, id));
      }
    }
    return warnings;
  }

  private void withdraw(Resource original, Part part, Caller caller) {
    history.reportedFor(part.facility(), part.report().at()).stream()
        .map(ReportedCount::observation)
        .distinct()
        .flatMap(id -> store.read(Observation.class, id).stream())
        .filter(report -> cameFrom(original, report))
        .forEach(report -> withdraw(report, caller));
  }

  private void withdraw(Observation report, Caller caller) {
    Observation withdrawn = report.copy().setStatus(ObservationStatus.ENTEREDINERROR);
    reports.resolve(withdrawn, caller);
    reports.update(report, withdrawn, caller);
  }

  private Observation observation(Part part, Caller caller) {
    Observation observation = part.report().toObservation(part.facility());
    reports.resolve(observation, caller);
    return observation;
  }

  private static boolean cameFrom(Resource original, Observation report) {
    return report.getExtensionsByUrl(CapacityProfile.ORIGINAL).stream()
        .anyMatch(
            link -> ((Reference) link.getValue()).getReference().startsWith(versions(original)));
  }

  private static String versions(Resource original) {
    return original.fhirType() + "/" + original.getIdPart() + "/_history/";
  }
}
