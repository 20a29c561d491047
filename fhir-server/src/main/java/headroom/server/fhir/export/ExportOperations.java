package headroom.server.fhir.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import headroom.profiles.FhirTimes;
import headroom.profiles.Outcomes;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.storage.StoredTypes;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The requests of a Bulk Data export: kick-off, status, download and delete. */
@Component
public final class ExportOperations implements FhirProvider {
  private static final String NDJSON = "application/fhir+ndjson";
  private static final Set<String> FORMATS = Set.of(NDJSON, "application/ndjson", "ndjson");
  private static final String JOB = "The export, as its kick-off named it.";

  private final ExportJobs jobs;
  private final ExportFiles files;
  private final Access access;

  ExportOperations(ExportJobs jobs, ExportFiles files, Access access) {
    this.jobs = jobs;
    this.files = files;
    this.access = access;
  }

  @Allowed(scope = "")
  @Description(
      "Begins a Bulk Data export of what the caller may read; Content-Location names its status.")
  @Operation(
      name = "$export",
      idempotent = true,
      manualResponse = true,
      canonicalUrl = "http://hl7.org/fhir/uv/bulkdata/OperationDefinition/export")
  public void export(
      @Description("The format of the files, which can only be NDJSON.")
          @OperationParam(name = "_outputFormat", max = 1)
          @Nullable StringType format,
      @Description(
              "Only what changed after this instant, such as the last export's transactionTime.")
          @OperationParam(name = "_since", max = 1)
          @Nullable InstantType since,
      @Description("Only these resource types, separated by commas.")
          @OperationParam(name = "_type", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<StringType> types,
      ServletRequestDetails request) {
    if (format != null && !FORMATS.contains(text(format).replace(' ', '+'))) {
      throw Outcomes.error(400, IssueType.NOTSUPPORTED, "_outputFormat", "use " + NDJSON);
    }
    Caller caller = Caller.of(request);
    ExportJob job =
        jobs.begin(
            caller,
            request.getCompleteUrl(),
            types(types, caller),
            since == null || !since.hasValue() ? null : FhirTimes.read(since, "_since"));
    request.getServletResponse().setStatus(202);
    request
        .getServletResponse()
        .setHeader(
            "Content-Location", request.getFhirServerBase() + "/$export-status?job=" + job.id());
  }

  @Allowed(scope = "")
  @Description("Gives an export's manifest, or 202 until it is ready. DELETE ends the export.")
  @Operation(
      name = "$export-status",
      idempotent = true,
      manualResponse = true,
      deleteEnabled = true)
  public void status(
      @Description(JOB) @OperationParam(name = "job", min = 1, max = 1) @Nullable StringType id,
      ServletRequestDetails request)
      throws IOException {
    Caller caller = Caller.of(request);
    ExportJob job = jobs.find(text(id), caller);
    HttpServletResponse response = request.getServletResponse();
    response.setHeader("Cache-Control", "no-store");
    if (request.getRequestType() == RequestTypeEnum.DELETE) {
      jobs.delete(job);
      response.setStatus(202);
    } else if (!jobs.isReady(job)) {
      response.setStatus(202);
      response.setHeader("Retry-After", "1");
      response.setHeader("X-Progress", "waiting for writes in progress");
    } else {
      byte[] manifest =
          manifest(job, caller, request.getFhirServerBase()).toString().getBytes(UTF_8);
      response.setContentType("application/json");
      response.setDateHeader("Expires", job.expires().toEpochMilli());
      response.getOutputStream().write(manifest);
    }
  }

  @Allowed(scope = "")
  @Description("Gives one file of an export, as its manifest lists it.")
  @Operation(name = "$export-file", idempotent = true, manualResponse = true)
  public void file(
      @Description(JOB) @OperationParam(name = "job", min = 1, max = 1) @Nullable StringType id,
      @Description("The file, as the manifest named it.")
          @OperationParam(name = "file", min = 1, max = 1)
          @Nullable StringType name,
      ServletRequestDetails request)
      throws IOException {
    Caller caller = Caller.of(request);
    ExportJob job = jobs.find(text(id), caller);
    ExportFiles.File file =
        ExportFiles.File.named(text(name))
            .filter(named -> job.types().contains(named.type()))
            .orElseThrow(
                () ->
                    Outcomes.error(
                        404, IssueType.NOTFOUND, "file", "this export has no such file"));
    access.require(caller, Action.SEARCH, file.type());
    HttpServletResponse response = request.getServletResponse();
    response.setContentType(NDJSON);
    response.setHeader("Cache-Control", "no-store");
    IParser json = request.getFhirContext().newJsonParser();
    OutputStream out = response.getOutputStream();
    files.read(
        job,
        file,
        caller,
        resources -> {
          access.shown(caller, resources);
          String lines =
              resources.stream()
                  .map(each -> json.encodeResourceToString(each) + "\n")
                  .collect(joining());
          try {
            out.write(lines.getBytes(UTF_8));
            return true;
          } catch (IOException clientLeft) {
            return false;
          }
        });
  }

  private ObjectNode manifest(ExportJob job, Caller caller, String base) {
    ObjectNode manifest =
        JsonNodeFactory.instance
            .objectNode()
            .put("transactionTime", job.transactionTime().toString())
            .put("request", job.request())
            .put("requiresAccessToken", true);
    var output = manifest.putArray("output");
    for (ExportFiles.File file : files.list(job, caller)) {
      output
          .addObject()
          .put("type", file.type())
          .put("url", "%s/$export-file?job=%s&file=%s".formatted(base, job.id(), file.name()));
    }
    manifest.putArray("error");
    return manifest;
  }

  /**
   * The types asked for, each of which the caller must be allowed; or else all that it is allowed.
   */
  private List<String> types(@Nullable List<StringType> given, Caller caller) {
    // A Subscription holds its receiver's credentials, and is no part of the record.
    List<String> offered =
        StoredTypes.all().stream()
            .filter(type -> type != Subscription.class)
            .map(Class::getSimpleName)
            .toList();
    List<String> asked =
        Stream.ofNullable(given)
            .flatMap(List::stream)
            .flatMap(list -> Arrays.stream(text(list).split(",", -1)))
            .map(String::strip)
            .filter(type -> !type.isEmpty())
            .distinct()
            .toList();
    for (String type : asked) {
      if (!offered.contains(type)) {
        throw Outcomes.error(
            400,
            IssueType.NOTSUPPORTED,
            "_type",
            type + " is not exported; use " + String.join(", ", offered));
      }
      access.require(caller, Action.SEARCH, type);
    }
    return asked.isEmpty()
        ? offered.stream().filter(type -> maySearch(caller, type)).toList()
        : asked;
  }

  private boolean maySearch(Caller caller, String type) {
    try {
      access.require(caller, Action.SEARCH, type);
      return true;
    } catch (BaseServerResponseException refused) {
      return false;
    }
  }

  private static String text(@Nullable StringType value) {
    return value == null ? "" : Objects.toString(value.getValue(), "");
  }
}
