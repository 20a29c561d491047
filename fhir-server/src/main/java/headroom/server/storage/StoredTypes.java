package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;

/**
 * The resource types that are stored, each with the search parameters that are indexed. Every
 * parameter costs index rows on every write, and one added later needs the old rows indexed too.
 */
public final class StoredTypes {
  private static final Map<Class<? extends Resource>, String> PARAMETERS =
      Map.ofEntries(
          Map.entry(
              Location.class,
              "identifier name status type address-state address-city organization partof operational-status near plan group ed-status capability"),
          Map.entry(Organization.class, "identifier name"),
          Map.entry(
              Observation.class,
              "identifier subject code date status category component-code value-concept"),
          Map.entry(Encounter.class, "identifier status class date location plan _security"),
          Map.entry(
              Task.class,
              "identifier status business-status code encounter focus subject owner performer part-of based-on authored-on period due location plan _security"),
          Map.entry(Flag.class, "status code date subject plan group"),
          Map.entry(
              Communication.class, "status category medium recipient subject sent plan _security"),
          Map.entry(
              CommunicationRequest.class, "status category encounter authored plan _security"),
          Map.entry(PlanDefinition.class, "url name title status version"),
          Map.entry(Subscription.class, "status type url criteria payload contact _security"),
          Map.entry(Device.class, "identifier status type plan _security"),
          Map.entry(Bundle.class, "identifier type timestamp"),
          Map.entry(MeasureReport.class, "identifier subject date period status"),
          Map.entry(AuditEvent.class, "date type subtype action outcome altid agent-name entity"));

  private StoredTypes() {}

  /**
   * Loads FHIR's model and standard search parameters on another thread. Storage needs them midway
   * through a start, and they take seconds.
   */
  public static void preload() {
    var loader =
        new Thread(
            () -> {
              FhirContext fhir = FhirContext.forR4Cached();
              fhir.getValidationSupport().fetchAllSearchParameters();
              fhir.getResourceTypes().forEach(fhir::getResourceDefinition);
            },
            "preload");
    loader.setDaemon(true);
    loader.start();
  }

  /** The stored types, by name. */
  public static List<Class<? extends Resource>> all() {
    return PARAMETERS.keySet().stream().sorted(Comparator.comparing(Class::getSimpleName)).toList();
  }

  public static Optional<Class<? extends Resource>> named(String name) {
    return PARAMETERS.keySet().stream()
        .filter(type -> type.getSimpleName().equals(name))
        .findFirst();
  }

  /** The codes of the type's search parameters, besides {@code _id} and {@code _lastUpdated}. */
  public static List<String> searchParameters(String type) {
    return named(type)
        .map(PARAMETERS::get)
        .map(codes -> List.of(codes.split(" ", -1)))
        .orElse(List.of());
  }
}
