package headroom.server.fhir.read;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.Outcomes;
import headroom.rules.values.Position;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.storage.JpaStore;
import headroom.server.storage.Searches;
import headroom.server.storage.search.SearchCircle;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Distance;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Answers reads, searches and histories with what the caller may see. */
@Component
public final class Reads {
  private static final String DISTANCE =
      "http://hl7.org/fhir/StructureDefinition/location-distance";

  private final JpaStore store;
  private final Searches searches;
  private final SavedSearches saved;
  private final Access access;

  Reads(JpaStore store, Searches searches, SavedSearches saved, Access access) {
    this.store = store;
    this.searches = searches;
    this.saved = saved;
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
      Class<? extends Resource> type, SearchQuery sent, String base, Caller caller) {
    SearchQuery asked = saved.restored(sent, caller);
    SearchQuery allowed = allowed(type, asked.relativeTo(base), caller);
    SearchPage page = SearchPage.of(asked);
    String url = base + "/" + type.getSimpleName();
    if (page.count() == 0 || asked.first("_summary").filter("count"::equals).isPresent()) {
      int total = count(type, allowed);
      return page.bundle(Bundle.BundleType.SEARCHSET, url, saved.shortened(asked, caller), false)
          .setTotal(total);
    }
    Searches.Found found =
        searches.find(
            type, allowed.with("_offset", page.offset()).with("_count", page.count()).encoded());
    int matches = found.matches().size();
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
            saved.shortened(asked, caller),
            full && (total == null || total > page.offset() + matches));
    if (total != null) {
      bundle.setTotal(total);
    }
    addEntries(bundle, found, asked, base, caller);
    return bundle;
  }

  private void addEntries(
      Bundle bundle, Searches.Found found, SearchQuery asked, String base, Caller caller) {
    Set<Resource> included = Collections.newSetFromMap(new IdentityHashMap<>());
    included.addAll(found.included());
    Optional<Position> centre =
        asked
            .first("near")
            .filter(near -> !near.isBlank() && !near.contains(","))
            .map(near -> SearchCircle.parse(near).centre());
    for (Resource resource :
        shown(
            Stream.concat(found.matches().stream(), found.included().stream()).toList(), caller)) {
      var search = entry(bundle, base, resource).setResource(resource).getSearch();
      search.setMode(
          included.contains(resource)
              ? Bundle.SearchEntryMode.INCLUDE
              : Bundle.SearchEntryMode.MATCH);
      if (centre.isPresent() && resource instanceof Location place && place.hasPosition()) {
        search.addExtension(DISTANCE, distance(centre.get(), place.getPosition()));
      }
    }
    if (found.cutShort()) {
      bundle
          .addEntry()
          .setFullUrl("urn:uuid:" + UUID.randomUUID())
          .setResource(
              Outcomes.success(
                  "",
                  List.of(
                      "A page includes "
                          + Searches.MOST_INCLUDED
                          + " resources at most, and there are more; lower _count, or search for them.")))
          .getSearch()
          .setMode(Bundle.SearchEntryMode.OUTCOME);
    }
  }

  private static Quantity distance(Position from, Location.LocationPositionComponent to) {
    double kilometres =
        from.kilometresTo(
            new Position(to.getLatitude().doubleValue(), to.getLongitude().doubleValue()));
    return new Distance()
        .setValue(BigDecimal.valueOf(kilometres).setScale(2, RoundingMode.HALF_UP))
        .setUnit("km")
        .setSystem("http://unitsofmeasure.org")
        .setCode("km");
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
    SearchChecks.checkCondition(condition);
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
    List<String> unknown = SearchChecks.unknownToHistory(query);
    if (!unknown.isEmpty()) {
      throw Outcomes.error(
          400, IssueType.NOTSUPPORTED, unknown.get(0), "history takes _since and _count");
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
    SearchChecks.check(asked);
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

  private static Bundle.BundleEntryComponent entry(Bundle bundle, String base, Resource resource) {
    return bundle
        .addEntry()
        .setFullUrl(base + "/" + resource.fhirType() + "/" + resource.getIdPart());
  }
}
