package headroom.server.conformance;

import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.terminology.BuiltInCapabilities;
import headroom.terminology.Canonical;
import headroom.terminology.EdStatus;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.CanonicalType;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeSystem.ConceptDefinitionComponent;
import org.hl7.fhir.r4.model.ConceptMap;
import org.hl7.fhir.r4.model.Enumerations.ConceptMapEquivalence;
import org.hl7.fhir.r4.model.Enumerations.PublicationStatus;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.ValueSet;

/** A plan's own codes, as CodeSystems, ValueSets and a map to the common statuses. */
final class PlanTerminology {
  private final Plan plan;
  private final List<MetadataResource> definitions = new ArrayList<>();

  private PlanTerminology(Plan plan) {
    this.plan = plan;
  }

  static List<MetadataResource> of(Plan plan) {
    var terminology = new PlanTerminology(plan);
    terminology.addCodes(
        "status",
        "statuses",
        plan.statuses().values().stream()
            .map(each -> concept(each.code(), each.display()))
            .toList());
    terminology.addCodes(
        "mode",
        "modes",
        plan.modes().values().stream()
            .map(each -> concept(each.code(), each.display()).setDefinition(each.about()))
            .toList());
    terminology.addCodes(
        "reason",
        "reasons for a status",
        plan.reasons().entrySet().stream()
            .map(each -> concept(each.getKey(), each.getValue()))
            .toList());
    terminology.addCodes(
        "service",
        "services",
        plan.services().values().stream()
            .map(each -> concept(each.code(), each.display()))
            .toList());
    terminology.addCodes(
        "directive",
        "directives to crews",
        plan.directives().values().stream()
            .map(
                each ->
                    new ConceptDefinitionComponent()
                        .setCode(each.code())
                        .setDefinition(each.text()))
            .toList());
    terminology.addCodes(
        "capability",
        "capabilities of its own",
        plan.capabilities().values().stream()
            .filter(each -> !BuiltInCapabilities.has(each.code()))
            .map(each -> concept(each.code(), each.display()))
            .toList());
    terminology.addCodes(
        "need",
        "needs of its own",
        plan.needs().values().stream()
            .filter(each -> !Patient.NEEDS.contains(each.code()))
            .map(each -> concept(each.code(), each.display()))
            .toList());
    terminology.addStatusMap();
    return terminology.definitions;
  }

  private void addCodes(String kind, String plural, List<ConceptDefinitionComponent> concepts) {
    if (concepts.isEmpty()) {
      return;
    }
    String id = plan.id() + "-" + kind;
    add(new CodeSystem(), id, plural)
        .setCaseSensitive(true)
        .setContent(CodeSystem.CodeSystemContentMode.COMPLETE)
        .setValueSet(Canonical.valueSet(id))
        .setConcept(new ArrayList<>(concepts));
    add(new ValueSet(), id, plural).getCompose().addInclude().setSystem(Canonical.codeSystem(id));
  }

  private void addStatusMap() {
    String id = plan.id() + "-status";
    var group =
        add(new ConceptMap(), id, "statuses as common ED statuses")
            .setSource(new CanonicalType(Canonical.valueSet(id)))
            .setTarget(new CanonicalType(Canonical.valueSet("ed-status")))
            .addGroup()
            .setSource(Canonical.codeSystem(id))
            .setTarget(EdStatus.SYSTEM);
    for (var status : plan.statuses().values()) {
      boolean alone = plan.statusesFor(status.effective()).size() == 1;
      group
          .addElement()
          .setCode(status.code())
          .addTarget()
          .setCode(status.effective().code())
          .setEquivalence(alone ? ConceptMapEquivalence.EQUIVALENT : ConceptMapEquivalence.WIDER);
    }
  }

  private <R extends MetadataResource> R add(R definition, String id, String what) {
    definition.setId(id);
    definition
        .setUrl(Canonical.of(definition.fhirType(), id))
        .setName(DefinitionNames.computable(id))
        .setTitle(plan.title() + ": " + what)
        .setDescription("The " + what + " in the current version of the plan " + plan.id() + ".")
        .setStatus(PublicationStatus.ACTIVE)
        .setExperimental(false);
    definitions.add(definition);
    return definition;
  }

  private static ConceptDefinitionComponent concept(String code, String display) {
    return new ConceptDefinitionComponent().setCode(code).setDisplay(display);
  }
}
