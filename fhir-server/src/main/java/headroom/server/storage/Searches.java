package headroom.server.storage;

import ca.uhn.fhir.jpa.api.dao.DaoRegistry;
import ca.uhn.fhir.jpa.api.dao.IFhirResourceDao;
import ca.uhn.fhir.jpa.dao.SearchBuilderFactory;
import ca.uhn.fhir.jpa.model.dao.JpaPid;
import ca.uhn.fhir.jpa.searchparam.extractor.ISearchParamExtractor;
import ca.uhn.fhir.rest.api.server.IBundleProvider;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import ca.uhn.fhir.util.UrlUtil;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.server.storage.search.ParsedSearch;
import headroom.server.storage.search.SearchCatalog;
import headroom.subscriptions.Transactions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Searches and histories of stored resources, inside the caller's transaction if it has one. */
@Component
public final class Searches {
  /** With its matches, a page stays within some ten megabytes. */
  public static final int MOST_INCLUDED = 1000;

  private final DaoRegistry daos;
  private final SearchBuilderFactory<JpaPid> loaders;
  private final SearchCatalog catalog;
  private final ISearchParamExtractor extractor;
  private final JdbcClient jdbc;
  private final Transactions transactions;
  private final HibernateSession session;

  /**
   * One page of a search.
   *
   * @param cutShort whether there was more to include than {@link #MOST_INCLUDED}
   */
  public record Found(List<Resource> matches, List<Resource> included, boolean cutShort) {}

  Searches(
      DaoRegistry daos,
      SearchBuilderFactory<JpaPid> loaders,
      ISearchParamRegistry registry,
      ISearchParamExtractor extractor,
      JdbcClient jdbc,
      Transactions transactions,
      HibernateSession session) {
    this.daos = daos;
    this.loaders = loaders;
    this.extractor = extractor;
    this.jdbc = jdbc;
    this.transactions = transactions;
    this.session = session;
    this.catalog =
        new SearchCatalog(
            StoredTypes.all().stream()
                .map(Class::getSimpleName)
                .collect(Collectors.toMap(type -> type, StoredTypes::searchParameters)),
            registry);
  }

  /** The number of matches, whatever page the query asks for. */
  public int count(Class<? extends Resource> type, String query) {
    return run(type, query, search -> search.count(jdbc));
  }

  /** The matches of a FHIR query, by its order, offset and count. */
  public List<Resource> page(Class<? extends Resource> type, String query) {
    return find(type, query).matches();
  }

  /** The same, with what the query includes. */
  public Found find(Class<? extends Resource> type, String query) {
    return run(
        type,
        query,
        search -> {
          List<Long> matches = search.page(jdbc);
          List<Long> included = search.included(jdbc, matches, MOST_INCLUDED + 1);
          return new Found(
              load(type, matches),
              load(type, included.stream().limit(MOST_INCLUDED).toList()),
              included.size() > MOST_INCLUDED);
        });
  }

  /** A test of whether the query would find a resource, which asks nothing of the database. */
  public Predicate<Resource> test(String type, String query) {
    return ParsedSearch.test(catalog, type, parameters(query), extractor);
  }

  private <T> T run(Class<? extends Resource> type, String query, Function<ParsedSearch, T> work) {
    try {
      ParsedSearch search = ParsedSearch.of(catalog, type.getSimpleName(), parameters(query));
      return transactions.run(
          () -> {
            session.settle();
            return work.apply(search);
          });
    } catch (InvalidResourceException refusal) {
      throw Outcomes.error(
          400, OperationOutcome.IssueType.NOTSUPPORTED, refusal.field(), refusal.problem());
    }
  }

  private static Map<String, List<String>> parameters(String query) {
    Map<String, List<String>> parameters = new HashMap<>();
    UrlUtil.parseQueryString(query)
        .forEach((name, values) -> parameters.put(name, List.of(values)));
    return parameters;
  }

  private List<Resource> load(Class<? extends Resource> type, List<Long> ids) {
    List<IBaseResource> loaded = new ArrayList<>();
    if (!ids.isEmpty()) {
      loaders
          .newSearchBuilder(type.getSimpleName(), type)
          .loadResourcesByPid(
              ids.stream().map(JpaPid::fromId).toList(),
              List.of(),
              loaded,
              false,
              new SystemRequestDetails());
    }
    // One that was deleted a moment ago leaves a gap.
    return loaded.stream().filter(Objects::nonNull).map(Resource.class::cast).toList();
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
