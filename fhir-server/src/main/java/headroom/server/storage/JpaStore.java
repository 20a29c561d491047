package headroom.server.storage;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.api.dao.DaoRegistry;
import ca.uhn.fhir.jpa.api.dao.IFhirResourceDao;
import ca.uhn.fhir.jpa.api.model.DaoMethodOutcome;
import ca.uhn.fhir.jpa.model.entity.BaseHasResource;
import ca.uhn.fhir.jpa.searchparam.MatchUrlService;
import ca.uhn.fhir.jpa.searchparam.SearchParameterMap;
import ca.uhn.fhir.model.api.Include;
import ca.uhn.fhir.rest.api.SortOrderEnum;
import ca.uhn.fhir.rest.api.SortSpec;
import ca.uhn.fhir.rest.api.SummaryEnum;
import ca.uhn.fhir.rest.api.server.IBundleProvider;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import ca.uhn.fhir.util.UrlUtil;
import com.google.common.base.Suppliers;
import headroom.profiles.Times;
import headroom.subscriptions.Change;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.hl7.fhir.instance.model.api.IIdType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Lazy;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.stereotype.Component;

/** The {@link Store}, on HAPI's DAOs. */
@Component
@Lazy(false) // HAPI's beans can be made only in the order in which this class asks for them.
public class JpaStore implements Store {
  private final DaoRegistry daos;
  private final MatchUrlService queries;
  private final FhirContext fhir;
  private final EntityManagerFactory entityManagers;
  private final Transactions transactions;
  private final ReportRows reports;
  private final Supplier<List<ChangeListener>> listeners;

  JpaStore(
      DaoRegistry daos,
      MatchUrlService queries,
      FhirContext fhir,
      EntityManagerFactory entityManagers,
      Transactions transactions,
      ReportRows reports,
      ObjectProvider<ChangeListener> listeners,
      ISearchParamRegistry parameters) {
    loadSearchParameters(parameters);
    this.daos = daos;
    this.queries = queries;
    this.fhir = fhir;
    this.entityManagers = entityManagers;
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
        && !settle()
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
    return page(type, query).stream().map(type::cast).toList();
  }

  /** The number of matches, whatever page the query asks for. */
  public int count(Class<? extends Resource> type, String query) {
    SearchParameterMap map = conditions(type, query);
    map.setOffset(null);
    map.setCount(null).setSummaryMode(SummaryEnum.COUNT);
    return run(type, map).sizeOrThrowNpe();
  }

  /** The matches of a FHIR query, by its order, offset and count, followed by what it includes. */
  public List<Resource> page(Class<? extends Resource> type, String query) {
    SearchParameterMap map = conditions(type, query);
    List<String> order = new ArrayList<>();
    UrlUtil.parseQueryString(query)
        .forEach(
            (name, values) -> {
              for (String value : values) {
                switch (name) {
                  case "_sort" -> order.addAll(List.of(value.split(",", -1)));
                  case "_include", "_include:iterate" ->
                      map.addInclude(new Include(value, name.contains(":")));
                  case "_revinclude", "_revinclude:iterate" ->
                      map.addRevInclude(new Include(value, name.contains(":")));
                  default -> {}
                }
              }
            });
    map.setSort(sort(order));
    return run(type, map).getResources(0, Integer.MAX_VALUE).stream()
        .map(Resource.class::cast)
        .toList();
  }

  private SearchParameterMap conditions(Class<? extends Resource> type, String query) {
    return queries.translateMatchUrl(
        type.getSimpleName() + "?" + query, fhir.getResourceDefinition(type));
  }

  /**
   * HAPI would otherwise search on another thread, outside the transaction, and store the results.
   */
  private IBundleProvider run(Class<? extends Resource> type, SearchParameterMap map) {
    map.setLoadSynchronous(true);
    // The DAO takes the offset from the request alone.
    var request = new SystemRequestDetails();
    if (map.getOffset() != null) {
      request.addParameter("_offset", new String[] {map.getOffset().toString()});
    }
    return transactions.run(
        () -> {
          settle();
          return daos.getResourceDao(type).search(map, request);
        });
  }

  /** Ties fall in the order of storage, so that pages neither overlap nor skip. */
  private static SortSpec sort(List<String> keys) {
    boolean newestFirst = !keys.isEmpty() && keys.get(0).startsWith("-");
    SortSpec sort = new SortSpec("_pid", newestFirst ? SortOrderEnum.DESC : SortOrderEnum.ASC);
    for (int i = keys.size() - 1; i >= 0; i--) {
      String key = keys.get(i);
      sort =
          key.startsWith("-")
              ? new SortSpec(key.substring(1), SortOrderEnum.DESC, sort)
              : new SortSpec(key, SortOrderEnum.ASC, sort);
    }
    return sort;
  }

  /** Versions, newest first: of one resource, or of the whole type when {@code id} is null. */
  public List<Resource> history(
      Class<? extends Resource> type,
      @Nullable String id,
      @Nullable Instant since,
      int offset,
      int count) {
    IFhirResourceDao<?> dao = daos.getResourceDao(type);
    Date from = since == null ? null : Date.from(since);
    return transactions.run(
        () -> {
          settle();
          IBundleProvider versions =
              id == null
                  ? dao.history(from, null, null, new SystemRequestDetails())
                  : dao.history(
                      new IdType(type.getSimpleName(), id),
                      from,
                      null,
                      null,
                      new SystemRequestDetails());
          return versions.getResources(offset, offset + count).stream()
              .map(Resource.class::cast)
              .toList();
        });
  }

  @Override
  public <T extends Resource> T create(T resource) {
    resource.setIdElement(null);
    return transactions.run(
        () -> {
          Optional<ReportIndex> index =
              resource instanceof Observation report ? ReportIndex.of(report) : Optional.empty();
          if (index.isEmpty()) {
            return announce(
                resource,
                daos.getResourceDao(resource).create(resource, new SystemRequestDetails()));
          }
          settle();
          reports.insert((Observation) resource, index.get());
          announce(new Change(Change.Kind.CREATED, resource));
          return resource;
        });
  }

  @Override
  public <T extends Resource> T put(T resource) {
    resource.setIdElement(new IdType(resource.fhirType(), resource.getIdPart()));
    resource.getMeta().setVersionId(null).setLastUpdated(null);
    return transactions.run(
        () -> {
          settle();
          return announce(
              resource, daos.getResourceDao(resource).update(resource, new SystemRequestDetails()));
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
                      announce(new Change(Change.Kind.DELETED, last));
                    }));
  }

  private <T extends Resource> T announce(T resource, DaoMethodOutcome outcome) {
    IIdType id = outcome.getId().toUnqualified();
    resource.setIdElement(new IdType(id.getValue()));
    resource
        .getMeta()
        .setVersionId(id.getVersionIdPart())
        .setLastUpdatedElement(
            Times.instant(((BaseHasResource<?>) outcome.getEntity()).getUpdatedDate().toInstant()));
    if (!outcome.isNop()) {
      announce(
          new Change(
              Boolean.TRUE.equals(outcome.getCreated()) ? Change.Kind.CREATED : Change.Kind.UPDATED,
              resource));
    }
    return resource;
  }

  private void announce(Change change) {
    listeners.get().forEach(listener -> listener.changed(change));
  }

  /**
   * Writes out what Hibernate holds back and forgets what it has read. A handler takes its lock
   * midway through a transaction, and must then see the database, not an earlier copy of it.
   */
  private EntityManager settle() {
    EntityManager session =
        requireNonNull(EntityManagerFactoryUtils.getTransactionalEntityManager(entityManagers));
    session.flush();
    session.clear();
    return session;
  }
}
