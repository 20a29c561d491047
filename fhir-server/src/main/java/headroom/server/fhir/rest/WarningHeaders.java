package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import java.util.List;

/** Puts a write's warnings into HTTP headers. */
public final class WarningHeaders {
  /**
   * With {@link #LONGEST}, this stays inside the 8 KB that servers and proxies allow for headers.
   */
  private static final int MOST_HEADERS = 10;

  private static final int LONGEST = 400;

  private WarningHeaders() {}

  /** Adds the first few warnings to the response. */
  public static void add(RequestDetails request, List<String> warnings) {
    warnings.stream()
        .limit(MOST_HEADERS)
        .forEach(warning -> request.getResponse().addHeader("Warning", header(warning)));
  }

  /** A warning may quote the sender's text, so only printable ASCII passes. */
  private static String header(String warning) {
    String text = warning.replaceAll("[\"\\\\]", "'").replaceAll("[^\\x20-\\x7e]", "?");
    return "199 headroom \"" + text.substring(0, Math.min(text.length(), LONGEST)) + "\"";
  }
}
