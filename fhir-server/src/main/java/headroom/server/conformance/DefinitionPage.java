package headroom.server.conformance;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.InvalidRequestException;
import ca.uhn.fhir.util.UrlUtil;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** A part of a list held in memory. Its links carry an offset, so any node can answer them. */
record DefinitionPage(int offset, int count) {
  /** A profile with its snapshot is about 100 kB, so a page of them stays within a few MB. */
  private static final int USUAL_COUNT = 50;

  DefinitionPage {
    if (offset < 0 || count < 0) {
      throw new InvalidRequestException("An offset or a count must be zero or more");
    }
  }

  static DefinitionPage of(@Nullable Integer offset, @Nullable Integer count) {
    return new DefinitionPage(
        Objects.requireNonNullElse(offset, 0), Objects.requireNonNullElse(count, USUAL_COUNT));
  }

  <T> List<T> slice(List<T> all) {
    return all.stream().skip(offset).limit(count).toList();
  }

  <T> Bundle bundle(List<T> all, Function<T, Resource> present, RequestDetails request) {
    Bundle bundle = new Bundle().setType(Bundle.BundleType.SEARCHSET).setTotal(all.size());
    bundle.addLink().setRelation("self").setUrl(link(request, offset));
    if (count > 0 && (long) offset + count < all.size()) {
      bundle.addLink().setRelation("next").setUrl(link(request, offset + count));
    }
    if (count > 0 && offset > 0) {
      bundle.addLink().setRelation("previous").setUrl(link(request, Math.max(0, offset - count)));
    }
    for (T each : slice(all)) {
      Resource resource = present.apply(each);
      bundle
          .addEntry()
          .setFullUrl(typeUrl(request) + "/" + resource.getIdPart())
          .setResource(resource)
          .getSearch()
          .setMode(Bundle.SearchEntryMode.MATCH);
    }
    return bundle;
  }

  private String link(RequestDetails request, int at) {
    var parameters = new TreeMap<>(request.getParameters());
    parameters.put("_count", new String[] {Integer.toString(count)});
    parameters.put("_offset", new String[] {Integer.toString(at)});
    var link = new StringJoiner("&", typeUrl(request) + "?", "");
    parameters.forEach(
        (name, values) -> {
          for (String value : values) {
            link.add(UrlUtil.escapeUrlParam(name) + "=" + UrlUtil.escapeUrlParam(value));
          }
        });
    return link.toString();
  }

  private static String typeUrl(RequestDetails request) {
    return request.getFhirServerBase() + "/" + request.getResourceName();
  }
}
