package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.api.dao.DaoRegistry;
import ca.uhn.fhir.jpa.api.dao.IFhirResourceDao;
import ca.uhn.fhir.jpa.searchparam.MatchUrlService;
import ca.uhn.fhir.jpa.searchparam.SearchParameterMap;
import ca.uhn.fhir.model.api.Include;
import ca.uhn.fhir.rest.api.SortOrderEnum;
import ca.uhn.fhir.rest.api.SortSpec;
import ca.uhn.fhir.rest.api.SummaryEnum;
import ca.uhn.fhir.rest.api.server.IBundleProvider;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import ca.uhn.fhir.util.UrlUtil;
import headroom.subscriptions.Transactions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Searches and histories of stored resources, inside the caller's transaction if it has one. */
@Component
public final class Searches {
  private final DaoRegistry daos;
  private final MatchUrlService queries;
  private final FhirContext fhir;
  private final Transactions transactions;
  private final HibernateSession session;

  Searches(
      DaoRegistry daos,
      MatchUrlService queries,
      FhirContext fhir,
      Transactions transactions,
      HibernateSession session) {
    this.daos = daos;
    this.queries = queries;
    this.fhir = fhir;
    this.transactions = transactions;
    this.session = session;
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
          session.settle();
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
          session.settle();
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
}
