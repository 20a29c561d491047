package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.annotation.ConditionalUrlParam;
import ca.uhn.fhir.rest.annotation.Create;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Patch;
import ca.uhn.fhir.rest.annotation.ResourceParam;
import ca.uhn.fhir.rest.annotation.Update;
import ca.uhn.fhir.rest.api.MethodOutcome;
import ca.uhn.fhir.rest.api.PatchTypeEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.IResourceProvider;
import headroom.server.access.Caller;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.fhir.write.Patches;
import headroom.server.fhir.write.WritePath;
import headroom.server.fhir.write.WriteTarget;
import headroom.server.fhir.write.Written;
import java.util.Objects;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The create, update and patch routes of one type that clients may write. */
public final class WriteProvider implements IResourceProvider {
  private final Class<? extends Resource> type;
  private final WritePath writes;

  WriteProvider(Class<? extends Resource> type, WritePath writes) {
    this.type = type;
    this.writes = writes;
  }

  @Override
  public Class<? extends Resource> getResourceType() {
    return type;
  }

  @Create
  public MethodOutcome create(
      @ResourceParam IBaseResource resource,
      @ConditionalUrlParam @Nullable String condition,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    return answer(
        request,
        condition == null
            ? writes.create((Resource) resource, caller)
            : writes.createUnless(
                SearchQuery.condition(condition, request.getFhirServerBase()),
                (Resource) resource,
                caller));
  }

  @Update
  public MethodOutcome update(
      @IdParam @Nullable IdType id,
      @ResourceParam IBaseResource resource,
      @ConditionalUrlParam @Nullable String condition,
      RequestDetails request) {
    return answer(
        request,
        writes.update(
            target(type, id, condition, request), (Resource) resource, Caller.of(request)));
  }

  @Patch
  public MethodOutcome patch(
      @IdParam @Nullable IdType id,
      @ConditionalUrlParam @Nullable String condition,
      PatchTypeEnum kind,
      RequestDetails request) {
    String body = RawBodies.text(request);
    return answer(
        request,
        writes.patch(
            target(type, id, condition, request),
            Patches.of(request.getFhirContext(), kind, body),
            Caller.of(request)));
  }

  static WriteTarget target(
      Class<? extends Resource> type,
      @Nullable IdType id,
      @Nullable String condition,
      RequestDetails request) {
    return WriteTarget.of(
        type,
        id == null ? null : id.getIdPart(),
        SearchQuery.condition(Objects.toString(condition, ""), request.getFhirServerBase()),
        request.getHeader("If-Match"));
  }

  /** Warnings must reach the sender, so they also travel as headers beside the stored resource. */
  private static MethodOutcome answer(RequestDetails request, Written written) {
    WarningHeaders.add(request, written.warnings());
    var outcome =
        new MethodOutcome(written.resource().getIdElement(), written.outcome(), written.created());
    outcome.setResource(written.resource());
    outcome.setResponseStatusCode(written.created() ? 201 : 200);
    return outcome;
  }
}
