package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.annotation.History;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Read;
import ca.uhn.fhir.rest.annotation.Search;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.IResourceProvider;
import headroom.server.access.Caller;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.read.SearchChecks;
import headroom.server.fhir.read.SearchQuery;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The read, search and history routes of one stored type. */
public final class ReadProvider implements IResourceProvider {
  private final Class<? extends Resource> type;
  private final Reads reads;

  ReadProvider(Class<? extends Resource> type, Reads reads) {
    this.type = type;
    this.reads = reads;
  }

  @Override
  public Class<? extends Resource> getResourceType() {
    return type;
  }

  @Read(version = true)
  public IBaseResource read(@IdParam IdType id, RequestDetails request) {
    return reads.read(type, id, Caller.of(request));
  }

  @Search(allowUnknownParams = true)
  public Bundle search(RequestDetails request) {
    SearchQuery sent = SearchQuery.of(request.getParameters());
    SearchQuery query =
        Preferences.heeded(request, sent, SearchChecks.unknown(type.getSimpleName(), sent));
    return UncountedTotals.keep(
        reads.search(type, query, request.getFhirServerBase(), Caller.of(request)));
  }

  @History
  public Bundle history(@IdParam IdType id, RequestDetails request) {
    return versions(id.getIdPart(), request);
  }

  @History
  public Bundle history(RequestDetails request) {
    return versions(null, request);
  }

  private Bundle versions(@Nullable String id, RequestDetails request) {
    SearchQuery sent = SearchQuery.of(request.getParameters());
    SearchQuery query = Preferences.heeded(request, sent, SearchChecks.unknownToHistory(sent));
    return UncountedTotals.keep(
        reads.history(type, id, query, request.getFhirServerBase(), Caller.of(request)));
  }
}
