package headroom.server.fhir.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import java.lang.reflect.Method;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Lets every operation take a time in the same ways: in the URL as any other time is written, and
 * in a body as a string, a dateTime or an instant. HAPI takes only the one type that is declared.
 */
@Component
@Interceptor
public final class TimeParameters {
  private static final Pattern MAY_HOLD_A_TIME =
      Pattern.compile("\\d{4}-\\d\\d|value(Date|Instant)");

  @Hook(value = Pointcut.SERVER_INCOMING_REQUEST_POST_PROCESSED, order = 1)
  public void convert(RequestDetails request) {
    if (request.getOperation() == null || !request.getOperation().startsWith("$")) {
      return;
    }
    Method method =
        ((RestfulServer) request.getServer())
            .determineResourceMethod(request, request.getRequestPath())
            .getMethod();
    Map<String, Class<?>> declared = new HashMap<>();
    for (var parameter : method.getParameters()) {
      OperationParam named = parameter.getAnnotation(OperationParam.class);
      if (named != null) {
        declared.put(named.name(), parameter.getType());
      }
    }
    convertUrl(request, declared);
    Operation operation = method.getAnnotation(Operation.class);
    if (operation != null
        && !operation.manualRequest()
        && request.getRequestType() == RequestTypeEnum.POST) {
      convertBody(request, declared);
    }
  }

  private static void convertUrl(RequestDetails request, Map<String, Class<?>> declared) {
    Map<String, String[]> parameters = new HashMap<>(request.getParameters());
    parameters.replaceAll(
        (name, values) ->
            isTime(declared.get(name))
                ? Stream.of(values)
                    .map(
                        text ->
                            text.isBlank()
                                ? text
                                : time(text, name, declared.get(name)).getValueAsString())
                    .toArray(String[]::new)
                : values);
    request.setParameters(parameters);
  }

  private static void convertBody(RequestDetails request, Map<String, Class<?>> declared) {
    EncodingEnum encoding = RestfulServerUtils.determineRequestEncodingNoDefault(request);
    String text = RawBodies.text(request);
    if (encoding == null
        || !MAY_HOLD_A_TIME.matcher(text).find()
        || !(encoding.newParser(request.getFhirContext()).parseResource(text)
            instanceof Parameters body)) {
      return;
    }
    boolean changed = false;
    for (var parameter : body.getParameter()) {
      Class<?> wanted = declared.get(parameter.getName());
      Type given = parameter.getValue();
      if (given == null || !given.hasPrimitiveValue() || given.getClass() == wanted) {
        continue;
      }
      if (isTime(wanted)) {
        parameter.setValue(time(given.primitiveValue(), parameter.getName(), wanted));
        changed = true;
      } else if (wanted == StringType.class && given instanceof BaseDateTimeType) {
        parameter.setValue(new StringType(given.primitiveValue()));
        changed = true;
      }
    }
    if (changed) {
      request.setRequestContents(
          encoding
              .newParser(request.getFhirContext())
              .encodeResourceToString(body)
              .getBytes(UTF_8));
    }
  }

  private static boolean isTime(@Nullable Class<?> type) {
    return type == DateTimeType.class || type == InstantType.class;
  }

  private static BaseDateTimeType time(String text, String name, @Nullable Class<?> type) {
    Instant at;
    try {
      at = FhirTimes.parse(text, name);
    } catch (InvalidResourceException unreadable) {
      // A well-formed time that names no one moment is a wrong value; anything else is malformed.
      throw text.matches("\\d{4}[-+:.T\\d]*")
          ? unreadable
          : Outcomes.error(400, OperationOutcome.IssueType.INVALID, name, unreadable.problem());
    }
    return type == InstantType.class ? FhirTimes.instant(at) : FhirTimes.dateTime(at);
  }
}
