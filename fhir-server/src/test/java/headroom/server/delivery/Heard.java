package headroom.server.delivery;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.api.EncodingEnum;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;

/** A notification Bundle, read as a subscriber would read it. */
record Heard(Bundle bundle) {
  static Heard of(String body) {
    return new Heard(
        EncodingEnum.detectEncoding(body)
            .newParser(FhirContext.forR4Cached())
            .parseResource(Bundle.class, body));
  }

  Parameters status() {
    return (Parameters) bundle.getEntryFirstRep().getResource();
  }

  String value(String name) {
    return status().getParameterValue(name).primitiveValue();
  }

  long count() {
    return Long.parseLong(value("events-since-subscription-start"));
  }

  List<Long> numbers() {
    return parts("event-number").stream()
        .map(number -> Long.valueOf(number.primitiveValue()))
        .toList();
  }

  /** Each focus as {@code Type/id}. */
  List<String> focuses() {
    return parts("focus").stream()
        .map(focus -> ((Reference) focus).getReferenceElement().toUnqualified().getValue())
        .toList();
  }

  <T extends Resource> List<T> resources(Class<T> type) {
    return bundle.getEntry().stream()
        .map(Bundle.BundleEntryComponent::getResource)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  /** The words of each notice. */
  List<String> texts() {
    return resources(Communication.class).stream()
        .map(notice -> notice.getPayloadFirstRep().getContent().primitiveValue())
        .toList();
  }

  private List<Type> parts(String name) {
    return status().getParameters("notification-event").stream()
        .flatMap(event -> event.getPart().stream())
        .filter(part -> part.getName().equals(name))
        .map(Parameters.ParametersParameterComponent::getValue)
        .toList();
  }
}
