package headroom.server.write;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Audience;
import headroom.profiles.Invalid;
import headroom.profiles.Outcomes;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.read.Query;
import headroom.server.read.Reads;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The one way in for clients' writes. Whatever the route, it asks who may, finds the resource's
 * {@link Writer}, and runs it in one transaction.
 */
@Component
public final class WritePath {
  private final List<Writer<?>> writers;
  private final Intake intake;
  private final Access access;
  private final Reads reads;
  private final Store store;
  private final Transactions transactions;

  WritePath(
      List<Writer<?>> writers,
      Intake intake,
      Access access,
      Reads reads,
      Store store,
      Transactions transactions) {
    this.writers = writers;
    this.intake = intake;
    this.access = access;
    this.reads = reads;
    this.store = store;
    this.transactions = transactions;
  }

  /** Whether clients may write resources of this type at all. */
  public boolean accepts(Class<? extends Resource> type) {
    return writers.stream().anyMatch(writer -> writer.type() == type);
  }

  public boolean deletes(Class<? extends Resource> type) {
    return writers.stream().anyMatch(writer -> writer.type() == type && writer.deletes());
  }

  public Written create(Resource resource, Caller caller) {
    access.require(caller, Action.CREATE, resource.fhirType());
    return transactions.run(() -> insert(intake.prepare(resource, null, caller), caller));
  }

  /** Checks and stores a resource that the server derived from something the caller was allowed. */
  public Written createOnBehalf(Resource derived, Caller caller) {
    return transactions.run(
        () -> {
          Writer<Resource> writer = writer(derived);
          writer.resolve(derived, caller);
          return writer.create(derived, caller);
        });
  }

  /**
   * Creates the resource unless the condition matches one. Concurrent senders make one between
   * them.
   */
  public Written createUnless(Query condition, Resource resource, Caller caller) {
    access.require(caller, Action.CREATE, resource.fhirType());
    return transactions.run(
        () ->
            match(resource.getClass(), condition, subjectOf(resource, caller), caller)
                .map(Written::existing)
                .orElseGet(() -> create(resource, caller)));
  }

  public Written update(Target target, Resource resource, Caller caller) {
    access.require(caller, Action.UPDATE, resource.fhirType());
    return transactions.run(
        () ->
            current(target, target.condition() == null ? null : subjectOf(resource, caller), caller)
                .map(current -> replace(current, resource, caller))
                .orElseGet(() -> insert(intake.prepare(resource, target.id(), caller), caller)));
  }

  public Written patch(Target target, UnaryOperator<Resource> patch, Caller caller) {
    access.require(caller, Action.UPDATE, target.type().getSimpleName());
    return transactions.run(
        () -> {
          Resource current =
              current(target, null, caller)
                  .orElseThrow(
                      () ->
                          Outcomes.error(
                              404,
                              IssueType.NOTFOUND,
                              "There is no such " + target.type().getSimpleName() + " to patch."));
          // Asked before the patch runs, or its errors would tell of content that the caller may
          // not see.
          access.require(caller, Action.UPDATE, current);
          return replace(current, patch.apply(current.copy()), caller);
        });
  }

  public void delete(Target target, Caller caller) {
    if (!deletes(target.type())) {
      throw notWritable(target.type().getSimpleName(), "deleted");
    }
    access.require(caller, Action.DELETE, target.type().getSimpleName());
    transactions.execute(
        () ->
            current(target, null, caller)
                .ifPresent(
                    current -> {
                      access.require(caller, Action.DELETE, current);
                      writer(current).delete(current, caller);
                      access.wrote(caller, Action.DELETE, current);
                    }));
  }

  private Written insert(Resource resource, Caller caller) {
    Writer<Resource> writer = writer(resource);
    writer.resolve(resource, caller);
    access.require(caller, Action.CREATE, resource);
    Written written = writer.create(resource, caller);
    access.wrote(caller, Action.CREATE, written.resource());
    return written;
  }

  private Written replace(Resource current, Resource sent, Caller caller) {
    access.require(caller, Action.UPDATE, current);
    Resource next = intake.prepare(sent, current.getIdPart(), caller);
    Audience.set(next, Audience.of(current));
    Writer<Resource> writer = writer(current);
    if (!writer.handles(next)) {
      throw new Invalid(
          next.fhirType() + ".code",
          "an update cannot make it another kind of " + next.fhirType() + "; create a new one");
    }
    writer.resolve(next, caller);
    access.require(caller, Action.UPDATE, next);
    Written written = writer.update(current, next, caller);
    access.wrote(caller, Action.UPDATE, written.resource());
    return written;
  }

  /** What the target names now, locked against other clients' writes until the transaction ends. */
  private Optional<Resource> current(Target target, @Nullable String subject, Caller caller) {
    Optional<String> id =
        target.condition() == null
            ? Optional.ofNullable(target.id())
            : match(target.type(), target.condition(), subject, caller).map(Resource::getIdPart);
    Optional<Resource> current =
        id.flatMap(
            found -> {
              transactions.lock(target.type().getSimpleName() + "/" + found);
              return store.read(target.type(), found);
            });
    String version = current.map(resource -> resource.getMeta().getVersionId()).orElse(null);
    if (target.version() != null && !target.version().equals(version)) {
      current.ifPresent(resource -> access.require(caller, Action.UPDATE, resource));
      throw Outcomes.error(
          412,
          IssueType.CONFLICT,
          "If-Match",
          "version " + target.version() + " is not the current one; read the resource again");
    }
    return current;
  }

  /**
   * The facility that a report is about. Its condition looks only there: hospitals with one vendor
   * number their reports alike, and one's report must not pass for a resend of another's.
   */
  private @Nullable String subjectOf(Resource sent, Caller caller) {
    if (!(sent instanceof Observation || sent instanceof MeasureReport)) {
      return null;
    }
    Resource report = intake.prepare(sent, null, caller);
    writer(report).resolve(report, caller);
    return (report instanceof Observation observation
            ? observation.getSubject()
            : ((MeasureReport) report).getSubject())
        .getReference();
  }

  private Optional<Resource> match(
      Class<? extends Resource> type, Query condition, @Nullable String subject, Caller caller) {
    transactions.lock(type.getSimpleName() + "?" + condition.encoded());
    return reads.onlyMatch(type, condition, subject, caller);
  }

  @SuppressWarnings("unchecked") // Each writer is only ever given instances of its own type().
  private Writer<Resource> writer(Resource resource) {
    return writers.stream()
        .filter(writer -> writer.type().isInstance(resource))
        .map(writer -> (Writer<Resource>) writer)
        .filter(writer -> writer.handles(resource))
        .findFirst()
        .orElseThrow(() -> notWritable("This kind of " + resource.fhirType(), "written"));
  }

  private static BaseServerResponseException notWritable(String what, String verb) {
    return Outcomes.error(
        405,
        IssueType.NOTSUPPORTED,
        what + " cannot be " + verb + " by clients. The CapabilityStatement lists what works.");
  }
}
