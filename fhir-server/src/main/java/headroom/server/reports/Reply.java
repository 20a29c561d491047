package headroom.server.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.Outcomes;
import headroom.server.tabular.CsvWriter;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Resource;

/** The HTTP side of a report. */
final class Reply {
  private Reply() {}

  /** A misspelt parameter would otherwise give the figures of another period without a word. */
  static void requireKnown(ServletRequestDetails request, String... known) {
    Stream<String> posted =
        request.getResource() instanceof Parameters body
            ? body.getParameter().stream().map(each -> String.valueOf(each.getName()))
            : Stream.empty();
    Stream.concat(request.getParameters().keySet().stream(), posted)
        .filter(
            name -> !List.of(known).contains(name) && !Set.of("_format", "_pretty").contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw Outcomes.error(
                  400,
                  IssueType.NOTSUPPORTED,
                  name,
                  "unknown parameter; use " + String.join(", ", known));
            });
  }

  static void send(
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
