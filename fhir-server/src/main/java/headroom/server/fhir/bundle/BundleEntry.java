package headroom.server.fhir.bundle;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchChecks;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.fhir.rest.Preferences;
import headroom.server.fhir.write.WriteTarget;
import headroom.server.storage.StoredTypes;
import java.util.List;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Bundle.HTTPVerb;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Resource;

/**
 * One entry of a transaction or batch, with its URL taken apart.
 *
 * @param index its place in the Bundle
 * @param path the segments of its URL, from the resource type on
 */
record BundleEntry(
    int index,
    Bundle.BundleEntryComponent sent,
    Class<? extends Resource> type,
    List<String> path,
    String query) {
  static BundleEntry of(int index, Bundle.BundleEntryComponent sent, String base) {
    // HAPI's client gives no url for a create, where it could only repeat the resource's type.
    boolean plainCreate =
        sent.getRequest().getMethod() == HTTPVerb.POST && sent.getResource() != null;
    if (!sent.getRequest().hasMethod() || !(sent.getRequest().hasUrl() || plainCreate)) {
      throw refuse("request", "give a method and a url");
    }
    String url =
        sent.getRequest().hasUrl() ? sent.getRequest().getUrl() : sent.getResource().fhirType();
    String[] parts =
        (url.startsWith(base) ? url.substring(base.length()) : url)
            .replaceFirst("^/", "")
            .split("\\?", 2);
    List<String> path = List.of(parts[0].replaceFirst("/$", "").split("/", -1));
    Class<? extends Resource> type =
        StoredTypes.named(path.get(0))
            .orElseThrow(
                () ->
                    refuse(
                        "request.url",
                        "start it with one of "
                            + StoredTypes.all().stream()
                                .map(Class::getSimpleName)
                                .collect(Collectors.joining(", "))));
    if (path.stream().anyMatch(segment -> segment.startsWith("$"))) {
      throw refuse("request.url", "call an operation in a request of its own");
    }
    var entry = new BundleEntry(index, sent, type, path, parts.length > 1 ? parts[1] : "");
    int longest = entry.isRead() ? 4 : entry.method() == HTTPVerb.POST ? 1 : 2;
    if (path.size() > longest || (path.size() > 2 && !path.get(2).equals("_history"))) {
      throw refuse("request.url", "this is no URL for " + entry.method());
    }
    return entry;
  }

  HTTPVerb method() {
    return sent.getRequest().getMethod();
  }

  boolean isRead() {
    return method() == HTTPVerb.GET || method() == HTTPVerb.HEAD;
  }

  /**
   * The order in which FHIR has a transaction's entries run, but with facilities ahead of reports.
   */
  int rank() {
    int place = type == Organization.class ? 0 : type == Location.class ? 1 : 2;
    return switch (method()) {
      case DELETE -> 0;
      case POST -> 1 + 2 * place;
      case PUT, PATCH -> 2 + 2 * place;
      default -> Integer.MAX_VALUE;
    };
  }

  WriteTarget target(String base) {
    return WriteTarget.of(
        type,
        path.size() > 1 ? path.get(1) : null,
        SearchQuery.condition("?" + query, base),
        sent.getRequest().getIfMatch());
  }

  /** The resource to create or update, which must be the one that the URL names. */
  Resource resource() {
    Resource resource = sent.getResource();
    if (!type.isInstance(resource)) {
      throw refuse("resource", "give the " + type.getSimpleName() + " that request.url names");
    }
    if (method() == HTTPVerb.PUT
        && path.size() > 1
        && resource.hasId()
        && !resource.getIdPart().startsWith("urn:")
        && !resource.getIdPart().equals(path.get(1))) {
      throw refuse("resource.id", "it must equal the id in request.url");
    }
    return resource;
  }

  private static BaseServerResponseException refuse(String field, String message) {
    return Outcomes.error(400, IssueType.INVALID, field, message);
  }

  /** The entry without the search parameters that a lenient client lets the server ignore. */
  BundleEntry heeded(RequestDetails request) {
    if (!isRead()) {
      return this;
    }
    SearchQuery asked = SearchQuery.parse("?" + query);
    List<String> unknown =
        path.size() == 1
            ? SearchChecks.unknown(path.get(0), asked)
            : SearchChecks.unknownToHistory(asked);
    return new BundleEntry(
        index, sent, type, path, Preferences.heeded(request, asked, unknown).encoded());
  }
}
