package headroom.server.delivery;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.subscription.Backport;
import headroom.profiles.subscription.Topic;
import org.hl7.fhir.instance.model.api.IBaseConformance;
import org.hl7.fhir.r4.model.CanonicalType;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.UriType;
import org.springframework.stereotype.Component;

/** Adds the topics, the Backport's profile and the websocket to the CapabilityStatement. */
@Component
@Interceptor
public final class SubscriptionCapabilities {
  private static final String WEBSOCKET =
      "http://hl7.org/fhir/StructureDefinition/capabilitystatement-websocket";

  @Hook(Pointcut.SERVER_CAPABILITY_STATEMENT_GENERATED)
  public void describe(IBaseConformance generated, RequestDetails request) {
    var statement = (CapabilityStatement) generated;
    statement.addInstantiates(Backport.SERVER);
    var rest = statement.getRestFirstRep();
    rest.addExtension(WEBSOCKET, new UriType(SocketEndpoint.url(request.getFhirServerBase())));
    for (var resource : rest.getResource()) {
      if (resource.getType().equals("Subscription")) {
        resource.addSupportedProfile(Backport.SUBSCRIPTION);
        for (Topic topic : Topic.values()) {
          resource.addExtension(Backport.TOPIC_CANONICAL, new CanonicalType(topic.url()));
        }
      }
    }
  }
}
