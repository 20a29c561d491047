package headroom.server.conformance.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.server.conformance.OperationDefinitions;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.stereotype.Component;

/** Serves {@code api-docs} and {@code swagger-ui/} under the FHIR base, all from the jar. */
@Component
@Interceptor
public final class OpenApiPages {
  /** Swagger UI draws its icons from data URLs, and needs nothing else relaxed. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:;"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  /** Returns whether HAPI should go on with the request. */
  @Hook(Pointcut.SERVER_INCOMING_REQUEST_PRE_HANDLER_SELECTED)
  public boolean serve(ServletRequestDetails request, HttpServletResponse response)
      throws IOException {
    if (request.getRequestType() != RequestTypeEnum.GET) {
      return true;
    }
    switch (request.getRequestPath()) {
      case "api-docs" -> send(response, "application/json", document(request));
      case "swagger-ui" -> response.sendRedirect(request.getFhirServerBase() + "/swagger-ui/");
      case "swagger-ui/", "swagger-ui/index.html" ->
          send(response, "text/html", read("openapi/index.html"));
      case "swagger-ui/start.js" -> send(response, "text/javascript", read("openapi/start.js"));
      case "swagger-ui/swagger-ui-bundle.js" ->
          send(response, "text/javascript", library("swagger-ui-bundle.js"));
      case "swagger-ui/swagger-ui.css" -> send(response, "text/css", library("swagger-ui.css"));
      default -> {
        return true;
      }
    }
    return false;
  }

  private static byte[] document(ServletRequestDetails request) {
    RestfulServer server = request.getServer();
    var statement = (CapabilityStatement) server.getCapabilityStatement(request);
    return OpenApiDocument.of(
            statement, new OperationDefinitions(server), request.getFhirServerBase())
        .toPrettyString()
        .getBytes(UTF_8);
  }

  private static byte[] library(String file) throws IOException {
    String version =
        PropertiesLoaderUtils.loadAllProperties(
                "META-INF/maven/org.webjars/swagger-ui/pom.properties")
            .getProperty("version");
    return read("META-INF/resources/webjars/swagger-ui/" + version + "/" + file);
  }

  private static byte[] read(String path) throws IOException {
    return new ClassPathResource(path).getContentAsByteArray();
  }

  private static void send(HttpServletResponse response, String type, byte[] body)
      throws IOException {
    response.setContentType(type + ";charset=utf-8");
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.getOutputStream().write(body);
  }
}
