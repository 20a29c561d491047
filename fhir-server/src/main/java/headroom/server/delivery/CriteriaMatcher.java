package headroom.server.delivery;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Interest;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.fhir.rest.BaseUrl;
import headroom.server.storage.Searches;
import headroom.server.storage.search.ParsedSearch;
import headroom.subscriptions.SafeTraces;
import java.time.Duration;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Resource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Matches classic criteria against one version of a resource, with no search of the database. */
@Component
final class CriteriaMatcher {
  private static final Logger log = LoggerFactory.getLogger(CriteriaMatcher.class);

  /** Every change is matched against all criteria, which are few and seldom change. */
  private static final int REMEMBERED = 10_000;

  /** What {@code ap} means moves with the present, so criteria are read again this often. */
  private static final Duration REREAD_AFTER = Duration.ofMinutes(1);

  private final Cache<String, Predicate<Resource>> tests =
      Caffeine.newBuilder().maximumSize(REMEMBERED).expireAfterWrite(REREAD_AFTER).build();
  private final Searches searches;
  private final BaseUrl baseUrl;

  CriteriaMatcher(Searches searches, BaseUrl baseUrl) {
    this.searches = searches;
    this.baseUrl = baseUrl;
  }

  /**
   * The criteria with references to the address that this request came to made relative. Without a
   * public address, nothing could tell later that they mean this server.
   */
  String relative(String criteria) {
    String[] search = criteria.split("\\?", 2);
    if (search.length == 1
        || RequestContextHolder.getRequestAttributes() == null
        || baseUrl.configured().isPresent()) {
      return criteria;
    }
    SearchQuery sent = SearchQuery.parse(criteria);
    SearchQuery relative =
        sent.relativeTo(
            ServletUriComponentsBuilder.fromCurrentContextPath().toUriString() + "/fhir");
    return relative.equals(sent)
        ? criteria
        : search[0] + "?" + relative.encoded().replace("%2F", "/");
  }

  /** Refuses criteria of which any part would be ignored. */
  void check(Interest.Classic criteria) {
    for (String condition : criteria.query().split("&", -1)) {
      String[] sides = condition.split("=", 2);
      // R4's own example has _format, which narrows nothing.
      if (condition.isEmpty() || sides[0].equals("_format") || sides[0].equals("_pretty")) {
        continue;
      }
      if (ParsedSearch.RESULT_PARAMETERS.contains(sides[0])) {
        throw refusal(sides[0], "it selects nothing, so leave it out");
      }
      if (sides.length < 2 || sides[1].replace(",", "").isBlank()) {
        throw refusal(sides[0], "give it a value");
      }
      try {
        test(criteria.focus(), condition);
      } catch (InvalidResourceException unreadable) {
        throw refusal(condition, unreadable.problem());
      }
    }
  }

  boolean matches(String query, Resource resource) {
    try {
      return test(resource.fhirType(), query).test(resource);
    } catch (RuntimeException failure) {
      // One odd resource must not stop everyone's events, and an event too many beats a lost one.
      log.error(
          "Could not match {}, so it counts as a match: {}",
          resource.getIdElement(),
          SafeTraces.withoutMessages(failure));
      return true;
    }
  }

  private Predicate<Resource> test(String type, String query) {
    return tests.get(
        type + "?" + query,
        search ->
            searches.test(type, SearchQuery.parse(search).relativeTo(baseUrl.fhir()).encoded()));
  }

  private static InvalidResourceException refusal(String what, String fix) {
    return new InvalidResourceException(Interest.FIELD, "cannot match '" + what + "'; " + fix);
  }
}
