package headroom.server.delivery;

import ca.uhn.fhir.jpa.searchparam.matcher.InMemoryMatchResult;
import ca.uhn.fhir.jpa.searchparam.matcher.InMemoryResourceMatcher;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Interest;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.SafeTraces;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Resource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Matches classic criteria against one version of a resource, with no search of the database. */
@Component
final class CriteriaMatcher {
  private static final Logger log = LoggerFactory.getLogger(CriteriaMatcher.class);

  /** Parameters of every type that can be read off the resource itself. */
  private static final List<String> COMMON = List.of("_id", "_tag");

  /** R4's own example has {@code _format}, which narrows nothing. */
  private static final List<String> HARMLESS = List.of("_format", "_pretty");

  private final InMemoryResourceMatcher matcher;

  CriteriaMatcher(InMemoryResourceMatcher matcher) {
    this.matcher = matcher;
  }

  /** Refuses criteria of which any part would be ignored. */
  void check(Interest.Classic criteria) {
    List<String> known =
        Stream.concat(StoredTypes.searchParameters(criteria.focus()).stream(), COMMON.stream())
            .toList();
    for (String condition : criteria.query().split("&", -1)) {
      String[] sides = condition.split("=", 2);
      if (condition.isEmpty() || HARMLESS.contains(sides[0])) {
        continue;
      }
      if (!known.contains(sides[0].replaceFirst(":not$", ""))) {
        throw refusal(sides[0], "use " + known + ", with no chain and no modifier but :not");
      }
      if (sides.length < 2 || sides[1].replace(",", "").isBlank()) {
        throw refusal(sides[0], "give it a value");
      }
      if (!isSupported(criteria.focus() + "?" + condition)) {
        throw refusal(
            condition,
            "check its value; a position cannot be matched, and only dates take a prefix");
      }
    }
  }

  boolean matches(String query, Resource resource) {
    if (query.isEmpty()) {
      return true;
    }
    try {
      InMemoryMatchResult result =
          matcher.match(
              resource.fhirType() + "?" + query, resource, null, new SystemRequestDetails());
      return !result.supported() || result.matched();
    } catch (RuntimeException failure) {
      // One odd resource must not stop everyone's events, and an event too many beats a lost one.
      log.error(
          "Could not match {}, so it counts as a match: {}",
          resource.getIdElement(),
          SafeTraces.withoutMessages(failure));
      return true;
    }
  }

  private boolean isSupported(String search) {
    try {
      return matcher.canBeEvaluatedInMemory(search).supported();
    } catch (RuntimeException malformed) {
      // HAPI reports a bad value with whichever exception its parser for that type throws.
      return false;
    }
  }

  private static InvalidResourceException refusal(String what, String fix) {
    return new InvalidResourceException(Interest.FIELD, "cannot match '" + what + "'; " + fix);
  }
}
