package headroom.server.conformance;

import static java.util.Map.entry;

import headroom.server.storage.StoredTypes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.ResourceVersionPolicy;
import org.hl7.fhir.r4.model.CapabilityStatement.TypeRestfulInteraction;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.StructureDefinition;

/** Completes what the CapabilityStatement says of one resource type. */
final class TypeCapabilities {
  private static final Map<String, String> PURPOSES =
      Map.ofEntries(
          entry("AuditEvent", "Who did what, and what was refused."),
          entry("Bundle", "Bed-capacity Bundles, kept as they were sent."),
          entry("CodeSystem", "Headroom's codes, and those of each loaded plan."),
          entry("Communication", "Notices that a plan sends."),
          entry("CommunicationRequest", "Alerts, each with who acknowledged it and when."),
          entry("ConceptMap", "Maps from plan statuses, NHSN and SANER, and to NEMSIS."),
          entry("Device", "Transport units."),
          entry("Encounter", "Ambulance runs. Posting one asks for a destination."),
          entry("Flag", "The modes of a plan, each with its period."),
          entry("Location", "Facilities, each with its present ED status."),
          entry("Measure", "What a compliance report counts."),
          entry("MeasureReport", "SAFR and SANER bed reports, kept as they were sent."),
          entry("Observation", "Status declarations and capacity reports."),
          entry("OperationDefinition", "The operations of this server."),
          entry("Organization", "Those who run facilities."),
          entry("PlanDefinition", "The loaded plans, with their operations and reports."),
          entry("SearchParameter", "The search parameters that Headroom adds to FHIR's."),
          entry("StructureDefinition", "Headroom's profiles and extensions."),
          entry("Subscription", "Requests to be told of changes."),
          entry("Task", "Destination assignments, transport missions, approvals and duties."),
          entry("ValueSet", "The codes that each profiled element may take."));

  private static final Set<String> ON_EVERY_STORED_TYPE = Set.of("_id", "_lastUpdated");

  private final List<StructureDefinition> profiles;

  TypeCapabilities(List<MetadataResource> definitions) {
    this.profiles =
        definitions.stream()
            .filter(StructureDefinition.class::isInstance)
            .map(StructureDefinition.class::cast)
            .toList();
  }

  void complete(CapabilityStatementRestResourceComponent resource) {
    String type = resource.getType();
    resource.setDocumentation(PURPOSES.get(type));
    profiles.stream()
        .filter(each -> each.getType().equals(type))
        .forEach(each -> resource.addSupportedProfile(each.getUrl()));
    // HAPI lists every include that FHIR defines; only those of indexed references can work.
    resource.getSearchRevInclude().removeIf(include -> !isIndexed(include.getValue()));
    resource.getSearchInclude().removeIf(include -> !isIndexed(include.getValue()));
    if (StoredTypes.named(type).isPresent()) {
      completeStored(resource);
    } else {
      resource
          .setVersioning(ResourceVersionPolicy.NOVERSION)
          .setSearchRevInclude(null)
          .setSearchParam(null);
      DefinitionProvider.PARAMETERS.forEach(
          (name, kind) -> resource.addSearchParam().setName(name).setType(kind));
    }
    resource.getSearchParam().sort(Comparator.comparing(each -> each.getName()));
  }

  private static void completeStored(CapabilityStatementRestResourceComponent resource) {
    boolean updates =
        resource.getInteraction().stream()
            .anyMatch(each -> each.getCode() == TypeRestfulInteraction.UPDATE);
    resource
        .setVersioning(
            updates ? ResourceVersionPolicy.VERSIONEDUPDATE : ResourceVersionPolicy.VERSIONED)
        .setReadHistory(true);
    resource
        .getSearchParam()
        .removeIf(
            each ->
                !ON_EVERY_STORED_TYPE.contains(each.getName())
                    && !isIndexed(resource.getType() + ":" + each.getName()));
    for (var parameter : resource.getSearchParam()) {
      // FHIR's text for a shared parameter lists every type that has it.
      if (parameter.hasDocumentation()
          && parameter.getDocumentation().startsWith("Multiple Resources")) {
        parameter
            .getDocumentation()
            .lines()
            .filter(line -> line.startsWith("* [" + resource.getType() + "]"))
            .findFirst()
            .ifPresent(
                line ->
                    parameter.setDocumentation(line.substring(line.indexOf("): ") + 2).strip()));
      }
    }
  }

  private static boolean isIndexed(String typeAndParameter) {
    String[] parts = typeAndParameter.split(":", 2);
    return parts.length == 2 && StoredTypes.searchParameters(parts[0]).contains(parts[1]);
  }
}
