package headroom.server.fhir.rest;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.server.ResponseDetails;
import org.hl7.fhir.r4.model.Bundle;
import org.springframework.stereotype.Component;

/**
 * Keeps a total out of a page whose matches were not counted. HAPI would fill in the size of the
 * page, and a client would take the page for all that there is.
 */
@Component
@Interceptor
public final class UncountedTotals {
  private static final String UNCOUNTED = UncountedTotals.class.getName();

  /** Has the page go out with the total that it has now, or with none. */
  static Bundle keep(Bundle page) {
    page.setUserData(UNCOUNTED, !page.hasTotal());
    return page;
  }

  @Hook(Pointcut.SERVER_OUTGOING_RESPONSE)
  public void restore(ResponseDetails response) {
    if (response.getResponseResource() instanceof Bundle page
        && Boolean.TRUE.equals(page.getUserData(UNCOUNTED))) {
      page.setTotalElement(null);
    }
  }
}
