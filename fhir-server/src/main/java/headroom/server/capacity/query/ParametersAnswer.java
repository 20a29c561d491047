package headroom.server.capacity.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.server.RestfulServerUtils;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import headroom.server.support.tabular.CsvWriter;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Objects;
import java.util.Set;

/** Something that can be sent as a Parameters resource, in JSON or XML, or as CSV. */
interface ParametersAnswer {
  JsonFactory JSON = new JsonFactory();

  void asParameters(ParametersJson out) throws IOException;

  void asCsv(CsvWriter out);

  /** Sends it in the format that the request asks for; a CSV download gets this name. */
  default void send(ServletRequestDetails request, String name) throws IOException {
    HttpServletResponse response = request.getServletResponse();
    response.setHeader("Cache-Control", "no-store");
    if (wantsCsv(request)) {
      response.setContentType(CsvWriter.MEDIA_TYPE);
      response.setHeader("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
      try (Writer text =
          new BufferedWriter(new OutputStreamWriter(response.getOutputStream(), UTF_8))) {
        asCsv(new CsvWriter(text));
      }
    } else if (RestfulServerUtils.determineResponseEncodingWithDefault(request).getEncoding()
        == EncodingEnum.JSON) {
      response.setContentType("application/fhir+json;charset=UTF-8");
      try (JsonGenerator json = JSON.createGenerator(response.getOutputStream())) {
        boolean pretty = RestfulServerUtils.prettyPrintResponse(request.getServer(), request);
        ParametersJson.write(pretty ? json.useDefaultPrettyPrinter() : json, this::asParameters);
      }
    } else {
      var text = new StringWriter();
      try (JsonGenerator json = JSON.createGenerator(text)) {
        ParametersJson.write(json, this::asParameters);
      }
      var resource = request.getFhirContext().newJsonParser().parseResource(text.toString());
      RestfulServerUtils.streamResponseAsResource(
          request.getServer(), resource, Set.of(), 200, false, false, request);
    }
  }

  private static boolean wantsCsv(ServletRequestDetails request) {
    String[] format = request.getParameters().get("_format");
    return format == null
        ? Objects.toString(request.getHeader("Accept"), "").startsWith("text/csv")
        : format[0].equalsIgnoreCase("csv") || format[0].startsWith("text/csv");
  }
}
