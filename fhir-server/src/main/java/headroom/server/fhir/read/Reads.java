package headroom.server.fhir.read;

import ca.uhn.fhir.model.api.ResourceMetadataKeyEnum;
import ca.uhn.fhir.model.valueset.BundleEntrySearchModeEnum;
import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.Outcomes;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.storage.JpaStore;
import headroom.server.storage.Searches;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Answers reads, searches and histories with what the caller may see. */
@Component
public final class Reads {
  private static final Set<String> HISTORY_PARAMETERS =
      Set.of("_since", "_count", "_offset", "_format", "_pretty", "_summary", "_elements");

  private final JpaStore store;
  private final Searches searches;
  private final SearchGrammar grammar;
  private final Access access;

  Reads(JpaStore store, Searches searches, SearchGrammar grammar, Access access) {
    this.store = store;
    this.searches = searches;
    this.grammar = grammar;
    this.access = access;
  }

  public Resource read(Class<? extends Resource> type, IdType id, Caller caller) {
    Resource resource =
        readable(
            type, new IdType(type.getSimpleName(), id.getIdPart(), id.getVersionIdPart()), caller);
    access.opened(caller, resource);
    return resource;
  }

  private Resource readable(Class<? extends Resource> type, IdType id, Caller caller) {
    access.require(caller, Action.READ, type.getSimpleName());
    Resource resource =
        store
            .find(type, id)
            .orElseThrow(
                () -> Outcomes.error(404, IssueType.NOTFOUND, id.getValue() + " is not known."));
    if (resource.isDeleted()) {
      throw Outcomes.error(410, IssueType.DELETED, id.getValue() + " was deleted.");
    }
    access.require(caller, Action.READ, resource);
    if (id.hasVersionIdPart() && !Audience.of(resource).isEmpty()) {
      // Whoever is no longer a party loses the old versions too.
      store.read(type, id.getIdPart()).ifPresent(now -> access.require(caller, Action.READ, now));
    }
    return resource;
  }

  public Bundle search(
      Class<? extends Resource> type, SearchQuery asked, String base, Caller caller) {
    SearchQuery allowed = allowed(type, asked.relativeTo(base), caller);
    SearchPage page = SearchPage.of(asked);
    String url = base + "/" + type.getSimpleName();
    if (page.count() == 0 || asked.first("_summary").filter("count"::equals).isPresent()) {
      return page.bundle(Bundle.BundleType.SEARCHSET, url, asked, false)
          .setTotal(count(type, allowed));
    }
    List<Resource> found =
        searches.page(
            type,
            allowed
                .with("_offset", page.offset())
                .with("_count", page.count())
                .with("_total", "none")
                .encoded());
    int matches = (int) found.stream().filter(Reads::isMatch).count();
    boolean full = matches == page.count();
    boolean lastPage = !full && (matches > 0 || page.offset() == 0);
    // Counting a long history costs more than reading a page of it, so it can be declined.
    Integer total =
        lastPage
            ? Integer.valueOf(page.offset() + matches)
            : asked.first("_total").filter("none"::equals).isPresent()
                ? null
                : Integer.valueOf(count(type, allowed));
    Bundle bundle =
        page.bundle(
            Bundle.BundleType.SEARCHSET,
            url,
            asked,
            full && (total == null || total > page.offset() + matches));
    if (total != null) {
      bundle.setTotal(total);
    }
    for (Resource resource : shown(found, caller)) {
      entry(bundle, base, resource)
          .setResource(resource)
          .getSearch()
          .setMode(
              isMatch(resource) ? Bundle.SearchEntryMode.MATCH : Bundle.SearchEntryMode.INCLUDE);
    }
    return bundle;
  }

  /**
   * The one resource that the condition of a write matches, among those the caller may see.
   *
   * @param subject a reference that it must also have as its subject
   */
  public Optional<Resource> onlyMatch(
      Class<? extends Resource> type,
      SearchQuery condition,
      @Nullable String subject,
      Caller caller) {
    SearchGrammar.checkCondition(condition);
    SearchQuery within = subject == null ? condition : condition.and("subject", subject);
    List<Resource> found =
        searches.page(type, allowed(type, within, caller).with("_count", 2).encoded());
    if (found.size() > 1) {
      throw Outcomes.error(
          412,
          IssueType.MULTIPLEMATCHES,
          "The condition matches more than one "
              + type.getSimpleName()
              + "; narrow it, or use an id.");
    }
    return found.stream().filter(resource -> access.mayRead(caller, resource)).findFirst();
  }

  /** The versions of one resource or, when {@code id} is null, of the whole type. */
  public Bundle history(
      Class<? extends Resource> type,
      @Nullable String id,
      SearchQuery query,
      String base,
      Caller caller) {
    if (id == null) {
      access.require(caller, Action.HISTORY, type.getSimpleName());
    } else {
      readable(type, new IdType(type.getSimpleName(), id), caller);
    }
    for (String name : query.parameters().keySet()) {
      if (!HISTORY_PARAMETERS.contains(name)) {
        throw Outcomes.error(400, IssueType.NOTSUPPORTED, name, "history takes _since and _count");
      }
    }
    SearchPage page = SearchPage.of(query);
    Instant since = query.first("_since").map(text -> FhirTimes.parse(text, "_since")).orElse(null);
    List<Resource> versions = searches.history(type, id, since, page.offset(), page.count() + 1);
    boolean more = versions.size() > page.count();
    String url = base + "/" + type.getSimpleName() + (id == null ? "" : "/" + id) + "/_history";
    Bundle bundle = page.bundle(Bundle.BundleType.HISTORY, url, query, more && page.count() > 0);
    for (Resource version : shown(more ? versions.subList(0, page.count()) : versions, caller)) {
      describeVersion(entry(bundle, base, version), version);
    }
    return more || page.offset() > 0 ? bundle : bundle.setTotal(bundle.getEntry().size());
  }

  private static void describeVersion(Bundle.BundleEntryComponent entry, Resource version) {
    boolean first = "1".equals(version.getMeta().getVersionId());
    entry.setResource(version.isDeleted() ? null : version);
    entry
        .getRequest()
        .setMethod(version.isDeleted() ? Bundle.HTTPVerb.DELETE : Bundle.HTTPVerb.PUT)
        .setUrl(version.fhirType() + "/" + version.getIdPart());
    entry
        .getResponse()
        .setStatus(version.isDeleted() ? "204 No Content" : first ? "201 Created" : "200 OK")
        .setEtag("W/\"" + version.getMeta().getVersionId() + "\"")
        .setLastModifiedElement(version.getMeta().getLastUpdatedElement());
  }

  private SearchQuery allowed(Class<? extends Resource> type, SearchQuery asked, Caller caller) {
    SearchQuery narrowed =
        new SearchQuery(access.narrow(caller, type.getSimpleName(), asked.parameters()));
    grammar.check(type.getSimpleName(), asked);
    return narrowed;
  }

  private int count(Class<? extends Resource> type, SearchQuery query) {
    return searches.count(type, query.encoded());
  }

  private List<Resource> shown(List<Resource> found, Caller caller) {
    List<Resource> visible =
        found.stream().filter(resource -> access.mayRead(caller, resource)).toList();
    access.shown(caller, visible);
    return visible;
  }

  private static boolean isMatch(Resource resource) {
    return ResourceMetadataKeyEnum.ENTRY_SEARCH_MODE.get(resource)
        != BundleEntrySearchModeEnum.INCLUDE;
  }

  private static Bundle.BundleEntryComponent entry(Bundle bundle, String base, Resource resource) {
    return bundle
        .addEntry()
        .setFullUrl(base + "/" + resource.fhirType() + "/" + resource.getIdPart());
  }
}
