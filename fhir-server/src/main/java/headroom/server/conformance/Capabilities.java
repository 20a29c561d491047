package headroom.server.conformance;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.server.ResponseDetails;
import ca.uhn.fhir.rest.server.method.BaseMethodBinding;
import ca.uhn.fhir.rest.server.method.ReadMethodBinding;
import ca.uhn.fhir.rest.server.provider.ServerCapabilityStatementProvider;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.Definitions;
import headroom.server.login.token.Discovery;
import headroom.server.login.token.TokenEndpoint;
import headroom.terminology.Canonical;
import java.util.List;
import org.hl7.fhir.instance.model.api.IBaseConformance;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceOperationComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.SystemRestfulInteraction;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Completes the CapabilityStatement that HAPI generates, and removes what would not work. */
@Component
@Interceptor
public final class Capabilities {
  private static final String OAUTH_URIS =
      "http://fhir-registry.smarthealthit.org/StructureDefinition/oauth-uris";

  private final Discovery discovery;

  Capabilities(Discovery discovery) {
    this.discovery = discovery;
  }

  /**
   * The statement is shared by all requests, and so cannot hold the address that one of them came
   * to.
   */
  @Hook(Pointcut.SERVER_OUTGOING_RESPONSE)
  public void nameEndpoints(ServletRequestDetails request, ResponseDetails response) {
    if (response.getResponseResource() instanceof CapabilityStatement shared) {
      CapabilityStatement statement = shared.copy();
      String root = discovery.root(request.getServletRequest());
      var uris = statement.getRestFirstRep().getSecurity().addExtension().setUrl(OAUTH_URIS);
      uris.addExtension("token", new UriType(root + TokenEndpoint.PATH));
      uris.addExtension("authorize", new UriType(root + TokenEndpoint.AUTHORIZE_PATH));
      response.setResponseResource(statement);
    }
  }

  /** Drops HAPI's route to OperationDefinitions, which would hide {@link OperationDefinitions}. */
  @Hook(Pointcut.SERVER_PROVIDER_METHOD_BOUND)
  public @Nullable BaseMethodBinding bind(BaseMethodBinding method) {
    return method instanceof ReadMethodBinding
            && method.getProvider() instanceof ServerCapabilityStatementProvider
        ? null
        : method;
  }

  @Hook(Pointcut.SERVER_CAPABILITY_STATEMENT_GENERATED)
  public void complete(IBaseConformance generated, ServletRequestDetails request) {
    var statement = (CapabilityStatement) generated;
    describe(statement);
    CapabilityStatementRestComponent rest = statement.getRestFirstRep();
    secure(rest);
    if (rest.getInteraction().stream()
        .anyMatch(each -> each.getCode() == SystemRestfulInteraction.TRANSACTION)) {
      rest.addInteraction().setCode(SystemRestfulInteraction.BATCH);
    }
    var operations = new OperationDefinitions(request.getServer());
    link(rest.getOperation(), "", operations);
    var types = new TypeCapabilities(Definitions.all());
    for (var resource : rest.getResource()) {
      types.complete(resource);
      link(resource.getOperation(), resource.getType(), operations);
    }
  }

  private static void describe(CapabilityStatement statement) {
    statement.setId("headroom");
    statement.setText(null);
    statement
        .setUrl(Canonical.of("CapabilityStatement", "headroom"))
        .setName("Headroom")
        .setTitle("Headroom")
        .setPublisher("Headroom")
        .setDescription(
            "Emergency department status, bed capacity and patient movement. Hospitals post"
                + " Observations; crews post Encounters and get Tasks back; exchanges subscribe.");
    statement.getFormat().removeIf(format -> !format.getValue().matches(".*(json|xml)"));
    statement
        .addPatchFormat("application/json-patch+json")
        .addPatchFormat("application/fhir+json")
        .addPatchFormat("application/fhir+xml");
  }

  private static void secure(CapabilityStatementRestComponent rest) {
    var security = rest.getSecurity();
    security
        .addService()
        .addCoding()
        .setSystem("http://terminology.hl7.org/CodeSystem/restful-security-service")
        .setCode("SMART-on-FHIR");
    security.setDescription(
        "SMART Backend Services. Discovery is at `.well-known/smart-configuration`. What a"
            + " token may do depends on its scopes, its roles and the facilities it acts for.");
  }

  private static void link(
      List<CapabilityStatementRestResourceOperationComponent> listed,
      String type,
      OperationDefinitions operations) {
    listed.forEach(each -> each.setDefinition(operations.get(type, each.getName()).getUrl()));
  }
}
