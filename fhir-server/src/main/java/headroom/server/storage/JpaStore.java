package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.api.dao.DaoRegistry;
import ca.uhn.fhir.jpa.api.model.DaoMethodOutcome;
import ca.uhn.fhir.jpa.model.entity.BaseHasResource;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import com.google.common.base.Suppliers;
import headroom.profiles.FhirTimes;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.hl7.fhir.instance.model.api.IIdType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Lazy;
import org.springframework.stereotype.Component;

/** The {@link Store}, on HAPI's DAOs. */
@Component
@Lazy(false) // HAPI's beans can be made only in the order in which this class asks for them.
public class JpaStore implements Store {
  private final FhirContext fhir;
  private final DaoRegistry daos;
  private final Searches searches;
  private final HibernateSession session;
  private final Transactions transactions;
  private final ReportRows reports;
  private final Supplier<List<ChangeListener>> listeners;

  JpaStore(
      FhirContext fhir,
      DaoRegistry daos,
      Searches searches,
      HibernateSession session,
      Transactions transactions,
      ReportRows reports,
      ObjectProvider<ChangeListener> listeners,
      ISearchParamRegistry parameters) {
    loadSearchParameters(parameters);
    this.fhir = fhir;
    this.daos = daos;
    this.searches = searches;
    this.session = session;
    this.transactions = transactions;
    this.reports = reports;
    // Looked up late, because listeners use the store themselves.
    this.listeners = Suppliers.memoize(() -> listeners.orderedStream().toList());
  }

  /**
   * HAPI's first refresh knows only the parameters in the database; the second asks {@link
   * IndexedParameters}. Both must come before any write, or it would be stored unindexed.
   */
  private static void loadSearchParameters(ISearchParamRegistry registry) {
    registry.forceRefresh();
    registry.forceRefresh();
  }

  @Override
  public <T extends Resource> Optional<T> read(Class<T> type, String id) {
    return live(type, new IdType(type.getSimpleName(), id));
  }

  @Override
  public <T extends Resource> Optional<T> readVersion(Class<T> type, String id, String version) {
    return live(type, new IdType(type.getSimpleName(), id, version));
  }

  private <T extends Resource> Optional<T> live(Class<T> type, IdType id) {
    return find(type, id).filter(resource -> !resource.isDeleted());
  }

  /** The resource or version; a deletion is returned too, and says so in {@code isDeleted()}. */
  public <T extends Resource> Optional<T> find(Class<T> type, IdType id) {
    // A DAO that throws would doom the caller's transaction, so absence is established first.
    return transactions.run(
        () -> {
          if (!exists(id)) {
            return Optional.empty();
          }
          return Optional.of(daos.getResourceDao(type).read(id, new SystemRequestDetails(), true));
        });
  }

  private boolean exists(IdType id) {
    if (id.hasVersionIdPart() && !id.isVersionIdPartValidLong()) {
      return false;
    }
    long version = id.hasVersionIdPart() ? id.getVersionIdPartAsLong() : 1;
    return version > 0
        && !session
            .settle()
            .createNativeQuery(
                "select 1 from hfj_resource where res_type = ?1 and fhir_id = ?2 and res_ver >= ?3")
            .setParameter(1, id.getResourceType())
            .setParameter(2, id.getIdPart())
            .setParameter(3, version)
            .getResultList()
            .isEmpty();
  }

  @Override
  public <T extends Resource> List<T> search(Class<T> type, String query) {
    return searches.page(type, query).stream().map(type::cast).toList();
  }

  @Override
  public <T extends Resource> T create(T resource) {
    resource.setIdElement(null);
    return transactions.run(
        () ->
            announce(
                resource,
                daos.getResourceDao(resource).create(resource, new SystemRequestDetails())));
  }

  @Override
  public <T extends Resource> T create(T resource, String id) {
    Optional<PreparedReport> prepared =
        resource instanceof Observation report
            ? PreparedReport.of(fhir, report, id)
            : Optional.empty();
    if (prepared.isEmpty()) {
      resource.setId(id);
      return put(resource);
    }
    createAll(List.of(prepared.get()), Admission.of(id));
    return resource;
  }

  /** Stores those of the new reports that are admitted, with one statement. */
  public void createAll(List<PreparedReport> prepared, Admission admission) {
    transactions.execute(
        () -> {
          session.settle();
          reports
              .insert(prepared, admission)
              .forEach(
                  each -> announce(new ResourceChange(ResourceChange.Kind.CREATED, each.report())));
        });
  }

  @Override
  public <T extends Resource> T put(T resource) {
    resource.setIdElement(new IdType(resource.fhirType(), resource.getIdPart()));
    resource.getMeta().setVersionId(null).setLastUpdated(null);
    return transactions.run(
        () -> {
          session.settle();
          DaoMethodOutcome outcome =
              daos.getResourceDao(resource).update(resource, new SystemRequestDetails());
          if (resource instanceof Observation
              && !outcome.isNop()
              && !Boolean.TRUE.equals(outcome.getCreated())) {
            reports.unshare(resource.getIdPart(), Set.of());
          }
          return announce(resource, outcome);
        });
  }

  @Override
  public void delete(Class<? extends Resource> type, String id) {
    transactions.execute(
        () ->
            read(type, id)
                .ifPresent(
                    last -> {
                      daos.getResourceDao(type)
                          .delete(new IdType(type.getSimpleName(), id), new SystemRequestDetails());
                      announce(new ResourceChange(ResourceChange.Kind.DELETED, last));
                    }));
  }

  private <T extends Resource> T announce(T resource, DaoMethodOutcome outcome) {
    IIdType id = outcome.getId().toUnqualified();
    resource.setIdElement(new IdType(id.getValue()));
    resource
        .getMeta()
        .setVersionId(id.getVersionIdPart())
        .setLastUpdatedElement(
            FhirTimes.instant(
                ((BaseHasResource<?>) outcome.getEntity()).getUpdatedDate().toInstant()));
    if (!outcome.isNop()) {
      announce(
          new ResourceChange(
              Boolean.TRUE.equals(outcome.getCreated())
                  ? ResourceChange.Kind.CREATED
                  : ResourceChange.Kind.UPDATED,
              resource));
    }
    return resource;
  }

  private void announce(ResourceChange change) {
    listeners.get().forEach(listener -> listener.changed(change));
  }
}
