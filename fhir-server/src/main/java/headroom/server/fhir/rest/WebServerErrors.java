package headroom.server.fhir.rest;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.Outcomes;
import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.embedded.tomcat.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;

/** Answers with an OperationOutcome, in place of Tomcat's HTML, what never reaches a route. */
@Component
final class WebServerErrors implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
  @Override
  public void customize(TomcatServletWebServerFactory factory) {
    factory.addContextCustomizers(
        context -> {
          var host = (StandardHost) context.getParent();
          host.setErrorReportValveClass(OutcomeValve.class.getName());
          host.getPipeline().addValve(new OutcomeValve());
        });
  }

  private static final class OutcomeValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
      if (response.getStatus() < 400
          || response.getContentWritten() > 0
          || !response.setErrorReported()) {
        return;
      }
      String message =
          response.getStatus() == 400
              ? "The request line or a header cannot be read. Together they may have 8 KB, so send a longer search by POST to _search. Escape spaces, quotes, braces and backslashes in a URL."
              : "The web server cannot serve this request.";
      response.setContentType("application/fhir+json;charset=utf-8");
      try {
        Writer writer = response.getReporter();
        if (writer != null) {
          writer.write(
              FhirContext.forR4Cached()
                  .newJsonParser()
                  .encodeResourceToString(
                      Outcomes.of(OperationOutcome.IssueType.INVALID, null, message)));
          response.finishResponse();
        }
      } catch (IOException | IllegalStateException clientLeft) {
        // There is nobody to tell.
      }
    }
  }
}
