package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.annotation.ConditionalUrlParam;
import ca.uhn.fhir.rest.annotation.Delete;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.api.MethodOutcome;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.IResourceProvider;
import headroom.server.access.Caller;
import headroom.server.fhir.write.WritePath;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The delete route of one type that clients may delete. */
public final class DeleteProvider implements IResourceProvider {
  private final Class<? extends Resource> type;
  private final WritePath writes;

  DeleteProvider(Class<? extends Resource> type, WritePath writes) {
    this.type = type;
    this.writes = writes;
  }

  @Override
  public Class<? extends Resource> getResourceType() {
    return type;
  }

  @Delete
  public MethodOutcome delete(
      @IdParam @Nullable IdType id,
      @ConditionalUrlParam @Nullable String condition,
      RequestDetails request) {
    writes.delete(WriteProvider.target(type, id, condition, request), Caller.of(request));
    return new MethodOutcome();
  }
}
