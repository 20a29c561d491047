package headroom.server.fhir.rest;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeDeclaredChildDefinition;
import ca.uhn.fhir.context.RuntimeResourceDefinition;
import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.api.server.ResponseDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.springframework.stereotype.Component;

/**
 * Heeds {@code _format}, {@code Accept}, {@code _summary} and {@code _elements} on every route.
 * They are checked before the request runs, since HAPI would fail on them after a write was stored.
 */
@Component
@Interceptor
public final class ReplyShape {
  private static final Set<EncodingEnum> SERVED = Set.of(EncodingEnum.JSON, EncodingEnum.XML);
  private static final Pattern SUMMARY = Pattern.compile("(?i)|true|false|text|data|count");

  @Hook(Pointcut.SERVER_INCOMING_REQUEST_POST_PROCESSED)
  public void check(RequestDetails request) {
    Operation operation =
        request.getOperation() == null
            ? null
            : ((RestfulServer) request.getServer())
                .determineResourceMethod(request, request.getRequestPath())
                .getMethod()
                .getAnnotation(Operation.class);
    checkFormat(request, operation != null && operation.manualResponse());
    List<String> summary = listed(request, "_summary");
    if (!summary.stream().allMatch(SUMMARY.asMatchPredicate())) {
      throw refuse(request, 400, "_summary", "give true, false, text, data or count");
    }
    if (!listed(request, "_elements").isEmpty()
        && !summary.stream().allMatch("false"::equalsIgnoreCase)) {
      throw refuse(request, 400, "_summary", "give either this or _elements");
    }
    if (summary.contains("text")
        && (summary.size() > 1
            || request.getParameters().keySet().stream()
                .anyMatch(name -> name.matches("_(rev)?include.*")))) {
      throw refuse(
          request,
          400,
          "_summary",
          "text goes with no other summary, and with no _include or _revinclude");
    }
  }

  /** An operation that writes its own reply may have other formats, such as CSV. */
  private static void checkFormat(RequestDetails request, boolean ownReply) {
    List<String> formats = listed(request, "_format");
    String accept = String.join(",", request.getHeaders("Accept"));
    boolean served =
        formats.isEmpty()
            ? ownReply
                || accept.isBlank()
                || Stream.of("json", "xml", "*").anyMatch(accept.toLowerCase(Locale.ROOT)::contains)
            : formats.stream()
                .allMatch(
                    format ->
                        EncodingEnum.forContentType(format) != null
                            || (ownReply && format.matches("(?i)(text/)?csv.*"))
                            || (format.equalsIgnoreCase("geojson")
                                && "$capacity".equals(request.getOperation())));
    if (!served
        || (!ownReply
            && !SERVED.contains(
                RestfulServerUtils.determineResponseEncodingWithDefault(request).getEncoding()))) {
      throw refuse(
          request,
          406,
          formats.isEmpty() ? "Accept" : "_format",
          "ask for JSON or XML, as in _format=json");
    }
  }

  /** The refusal itself goes out as plain JSON, since the way that was asked for cannot work. */
  private static BaseServerResponseException refuse(
      RequestDetails request, int status, String field, String message) {
    request.setParameters(
        new HashMap<>(status == 406 ? Map.of("_format", new String[] {"json"}) : Map.of()));
    return Outcomes.error(status, OperationOutcome.IssueType.NOTSUPPORTED, field, message);
  }

  /**
   * A resource without its mandatory and modifier elements could be misread, so they always come.
   */
  @Hook(Pointcut.SERVER_OUTGOING_RESPONSE)
  public void keepMeaning(RequestDetails request, ResponseDetails response) {
    List<String> asked = listed(request, "_elements");
    if (asked.isEmpty() || response.getResponseResource() == null) {
      return;
    }
    RuntimeResourceDefinition type =
        request.getResourceName() == null
            ? request.getFhirContext().getResourceDefinition(response.getResponseResource())
            : request.getFhirContext().getResourceDefinition(request.getResourceName());
    Stream<String> needed =
        type.getChildren().stream()
            .filter(
                child ->
                    child.getMin() > 0
                        || (child instanceof BaseRuntimeDeclaredChildDefinition declared
                            && declared.isModifier()))
            .map(BaseRuntimeChildDefinition::getElementName);
    Map<String, String[]> parameters = new HashMap<>(request.getParameters());
    parameters.put(
        "_elements",
        Stream.concat(asked.stream().map(path -> root(type, path)), needed).toArray(String[]::new));
    if (type.getName().equals("Bundle")
        && (request.getId() == null || "_history".equals(request.getOperation()))) {
      // HAPI would shorten the page in place of the Bundles on it. R4 lets a server send more.
      parameters.remove("_elements");
    }
    request.setParameters(parameters);
  }

  /** The element of the resource itself that a path leads through: value for valueQuantity.unit. */
  private static String root(RuntimeResourceDefinition type, String path) {
    String name = path.replaceFirst("^[A-Z]\\w*\\.", "").replaceFirst("[.\\[].*", "");
    BaseRuntimeChildDefinition child = type.getChildByName(name);
    return child == null ? name : child.getElementName();
  }

  private static List<String> listed(RequestDetails request, String name) {
    return Stream.of(request.getParameters().getOrDefault(name, new String[0]))
        .flatMap(value -> Stream.of(value.split(",", -1)))
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .toList();
  }
}
