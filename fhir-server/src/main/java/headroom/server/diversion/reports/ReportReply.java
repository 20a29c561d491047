package headroom.server.diversion.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.server.support.tabular.CsvWriter;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.hl7.fhir.r4.model.Resource;

/** The HTTP side of a report. */
public final class ReportReply {
  private ReportReply() {}

  /** Answers with the resource, or with the table if CSV was asked for. */
  public static void send(
      ServletRequestDetails request,
      String name,
      Supplier<Resource> resource,
      Supplier<List<List<Object>>> table)
      throws IOException {
    if (!wantsCsv(request)) {
      RestfulServerUtils.streamResponseAsResource(
          request.getServer(),
          resource.get(),
          Set.of(),
          200,
          false,
          request.isRespondGzip(),
          request);
      return;
    }
    var text = new StringBuilder();
    table.get().forEach(new CsvWriter(text)::row);
    var response = request.getServletResponse();
    response.setContentType(CsvWriter.MEDIA_TYPE);
    response.setHeader("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
    response.getOutputStream().write(text.toString().getBytes(UTF_8));
  }

  private static boolean wantsCsv(ServletRequestDetails request) {
    String[] format = request.getParameters().get("_format");
    return format == null
        ? Objects.toString(request.getHeader("Accept"), "").startsWith("text/csv")
        : format[0].equalsIgnoreCase("csv") || format[0].startsWith("text/csv");
  }
}
