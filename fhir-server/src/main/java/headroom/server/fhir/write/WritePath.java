package headroom.server.fhir.write;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.meaning.ElementCheck;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.access.RequestAudit;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.read.SearchQuery;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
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
  private final Shortcut shortcut;
  private final WritePreparation intake;
  private final Access access;
  private final Reads reads;
  private final Store store;
  private final Transactions transactions;

  WritePath(
      List<Writer<?>> writers,
      Shortcut shortcut,
      WritePreparation intake,
      Access access,
      Reads reads,
      Store store,
      Transactions transactions) {
    this.writers = writers;
    this.shortcut = shortcut;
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
    return byShortcut(resource, caller)
        .orElseGet(() -> transactions.run(() -> insert(resolved(resource, null, caller), caller)));
  }

  /** The checks of {@link #resolved} and {@link #insert}, made before any transaction begins. */
  private Optional<Written> byShortcut(Resource sent, Caller caller) {
    if (Transactions.isActive() || RequestAudit.isOwed() || !shortcut.suits(sent)) {
      return Optional.empty();
    }
    Resource copy = intake.prepare(sent, null, caller);
    ElementCheck elements = intake.judge(null, copy);
    if (!shortcut.resolve(copy)) {
      return Optional.empty();
    }
    access.require(caller, Action.CREATE, copy);
    return shortcut
        .create(copy)
        .map(written -> written.warn(elements.warnings(written.resource())));
  }

  /** Checks and stores a resource that the server derived from something the caller was allowed. */
  public Written createOnBehalf(Resource derived, Caller caller) {
    return transactions.run(
        () -> {
          Writer<Resource> writer = writer(derived);
          writer.resolve(derived, caller);
          queueBySubject(derived);
          return writer.create(derived, caller);
        });
  }

  /**
   * Creates the resource unless the condition matches one. Concurrent senders make one between
   * them.
   */
  public Written createUnless(SearchQuery condition, Resource resource, Caller caller) {
    access.require(caller, Action.CREATE, resource.fhirType());
    return transactions.run(
        () -> {
          Resolved next = resolved(resource, null, caller);
          return match(resource.getClass(), condition, conditionSubject(next), caller)
              .map(Written::existing)
              .orElseGet(() -> insert(next, caller));
        });
  }

  public Written update(WriteTarget target, Resource resource, Caller caller) {
    access.require(caller, Action.UPDATE, resource.fhirType());
    return transactions.run(
        () -> {
          if (target.condition() == null) {
            return current(target, null, caller)
                .map(current -> replace(current, resource, caller))
                .orElseGet(() -> insert(resolved(resource, target.id(), caller), caller));
          }
          Resolved next = resolved(resource, null, caller);
          return current(target, conditionSubject(next), caller)
              .map(current -> replace(current, resource, caller))
              .orElseGet(() -> insert(next, caller));
        });
  }

  public Written patch(WriteTarget target, UnaryOperator<Resource> patch, Caller caller) {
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

  public void delete(WriteTarget target, Caller caller) {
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

  /** A copy of what was sent, ready for the access decision, with the check of its elements. */
  private record Resolved(Resource resource, ElementCheck elements) {}

  private Resolved resolved(Resource sent, @Nullable String id, Caller caller) {
    Resource copy = intake.prepare(sent, id, caller);
    Writer<Resource> writer = writer(copy);
    ElementCheck elements = intake.judge(null, copy);
    writer.resolve(copy, caller);
    queueBySubject(copy);
    return new Resolved(copy, elements);
  }

  /** A facility's reports share a lock, whose holder may itself be waiting for a plan. */
  private void queueBySubject(Resource resource) {
    Writer<Resource> writer = writer(resource);
    String subject = writer.conditionSubject(resource);
    if (subject != null) {
      transactions.queueFor(writer.getClass().getName() + " " + subject);
    }
  }

  private @Nullable String conditionSubject(Resolved next) {
    return writer(next.resource()).conditionSubject(next.resource());
  }

  private Written insert(Resolved next, Caller caller) {
    access.require(caller, Action.CREATE, next.resource());
    Written written = writer(next.resource()).create(next.resource(), caller);
    access.wrote(caller, Action.CREATE, written.resource());
    return written.warn(next.elements().warnings(written.resource()));
  }

  private Written replace(Resource current, Resource sent, Caller caller) {
    access.require(caller, Action.UPDATE, current);
    Resource next = intake.prepare(sent, current.getIdPart(), caller);
    Audience.set(next, Audience.of(current));
    Writer<Resource> writer = writer(current);
    if (!writer.handles(next)) {
      throw new InvalidResourceException(
          next.fhirType() + ".code",
          "an update cannot make it another kind of " + next.fhirType() + "; create a new one");
    }
    ElementCheck elements = intake.judge(current, next);
    writer.resolve(next, caller);
    access.require(caller, Action.UPDATE, next);
    Written written = writer.update(current, next, caller);
    access.wrote(caller, Action.UPDATE, written.resource());
    return written.warn(elements.warnings(written.resource()));
  }

  /** What the target names now, locked against other clients' writes until the transaction ends. */
  private Optional<Resource> current(WriteTarget target, @Nullable String subject, Caller caller) {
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

  private Optional<Resource> match(
      Class<? extends Resource> type,
      SearchQuery condition,
      @Nullable String subject,
      Caller caller) {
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
