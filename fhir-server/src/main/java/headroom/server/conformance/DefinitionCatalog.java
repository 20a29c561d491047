package headroom.server.conformance;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.Definitions;
import headroom.rules.plan.Plan;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.MetadataResource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The definitions in force: those that ship, and those of the plans that are loaded. */
@Component
final class DefinitionCatalog {
  private final FhirContext fhir;
  private final PlanStore plans;
  private List<String> planTexts = List.of();
  private @Nullable DefinitionSet edition;

  DefinitionCatalog(FhirContext fhir, PlanStore plans) {
    this.fhir = fhir;
    this.plans = plans;
  }

  /** Asks the database each time, since any node may have loaded a plan. */
  DefinitionSet current() {
    return editionOf(plans.all());
  }

  private synchronized DefinitionSet editionOf(List<Plan> loaded) {
    List<String> texts = loaded.stream().map(Plan::text).toList();
    if (edition == null || !texts.equals(planTexts)) {
      List<MetadataResource> definitions = new ArrayList<>(Definitions.all());
      loaded.forEach(plan -> definitions.addAll(PlanTerminology.of(plan)));
      edition = new DefinitionSet(fhir, definitions);
      planTexts = texts;
    }
    return edition;
  }
}
