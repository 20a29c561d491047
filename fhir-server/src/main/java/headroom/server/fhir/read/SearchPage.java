package headroom.server.fhir.read;

import headroom.profiles.FhirTimes;
import headroom.profiles.Outcomes;
import java.time.Instant;
import java.util.UUID;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.OperationOutcome;

/**
 * One page of results. A page's link is the search again with an offset, so each page is authorised
 * for whoever asks for it.
 */
record SearchPage(int offset, int count) {
  private static final int DEFAULT_SIZE = 100;

  /** A thousand reports are a few megabytes; Bulk Data export is the way to get more. */
  static final int LARGEST = 1000;

  /** The database reads every row that it skips. */
  private static final int DEEPEST = 1_000_000;

  static SearchPage of(SearchQuery query) {
    int offset = number(query, "_offset", 0);
    if (offset > DEEPEST) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.TOOCOSTLY,
          "_offset",
          "at most " + DEEPEST + "; narrow the search, or use $export");
    }
    return new SearchPage(offset, Math.min(number(query, "_count", DEFAULT_SIZE), LARGEST));
  }

  private static int number(SearchQuery query, String name, int fallback) {
    return query
        .first(name)
        .map(
            text -> {
              if (!text.matches("\\d{1,9}")) {
                throw Outcomes.error(
                    400,
                    OperationOutcome.IssueType.INVALID,
                    name,
                    "give a whole number, zero or more");
              }
              return Integer.parseInt(text);
            })
        .orElse(fallback);
  }

  /** An empty Bundle with this page's links. */
  Bundle bundle(Bundle.BundleType type, String url, SearchQuery query, boolean more) {
    var bundle = new Bundle().setType(type);
    bundle.setId(UUID.randomUUID().toString());
    bundle.getMeta().setLastUpdatedElement(FhirTimes.instant(Instant.now()));
    bundle.addLink().setRelation("self").setUrl(link(url, query, offset));
    if (more) {
      bundle.addLink().setRelation("next").setUrl(link(url, query, offset + count));
    }
    if (offset > 0) {
      bundle
          .addLink()
          .setRelation("previous")
          .setUrl(link(url, query, Math.max(0, offset - count)));
    }
    return bundle;
  }

  private String link(String url, SearchQuery query, int at) {
    return url + "?" + query.with("_count", count).with("_offset", at).encoded();
  }
}
