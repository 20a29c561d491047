package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.api.PreferHandlingEnum;
import ca.uhn.fhir.rest.api.PreferHeader;
import ca.uhn.fhir.rest.api.PreferReturnEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import headroom.server.fhir.read.SearchQuery;
import java.util.List;

/** What a request's {@code Prefer} headers ask for. */
public final class Preferences {
  private Preferences() {}

  public static boolean isLenient(RequestDetails request) {
    return of(request).getHanding() == PreferHandlingEnum.LENIENT;
  }

  public static boolean returns(RequestDetails request, PreferReturnEnum what) {
    return of(request).getReturn() == what;
  }

  /**
   * The query without its unknown parameters, each named in a warning, if the client allows that.
   */
  public static SearchQuery heeded(
      RequestDetails request, SearchQuery query, List<String> unknown) {
    if (!isLenient(request)) {
      return query;
    }
    WarningHeaders.add(
        request,
        unknown.stream().map(name -> name + ": no such parameter, so it was ignored").toList());
    return query.without(unknown);
  }

  private static PreferHeader of(RequestDetails request) {
    return RestfulServerUtils.parsePreferHeader(request.getHeader("Prefer"));
  }
}
