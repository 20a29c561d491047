package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import ca.uhn.fhir.rest.server.servlet.ServletRestfulResponse;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.Writer;

/**
 * A reply that goes out when the web server's buffer is full, or at its end. HAPI's JSON encoder
 * flushes after each value, which would send every string in a packet of its own.
 */
final class BufferedReply extends ServletRestfulResponse {
  BufferedReply(ServletRequestDetails request) {
    super(request);
  }

  @Override
  public Writer getResponseWriter(int status, String contentType, String charset, boolean gzip)
      throws IOException {
    return new FilterWriter(super.getResponseWriter(status, contentType, charset, gzip)) {
      @Override
      public void flush() {
        // Closing sends what is left.
      }
    };
  }
}
