package headroom.server.conformance;

import ca.uhn.fhir.rest.server.RestfulServer;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.PlanClock;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.ConceptMap;
import org.hl7.fhir.r4.model.Measure;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.OperationDefinition;
import org.hl7.fhir.r4.model.SearchParameter;
import org.hl7.fhir.r4.model.StructureDefinition;
import org.hl7.fhir.r4.model.ValueSet;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The types of definition that are served, and the types that can be validated. */
@Configuration(proxyBeanMethods = false)
class DefinitionRoutes {
  private final DefinitionCatalog catalog;

  DefinitionRoutes(DefinitionCatalog catalog) {
    this.catalog = catalog;
  }

  @Bean
  DefinitionProvider<StructureDefinition> structureDefinitions() {
    return serve(StructureDefinition.class, profile -> catalog.current().withSnapshot(profile));
  }

  @Bean
  DefinitionProvider<CodeSystem> codeSystems() {
    return serve(CodeSystem.class, UnaryOperator.identity());
  }

  @Bean
  DefinitionProvider<ValueSet> valueSets() {
    return serve(ValueSet.class, UnaryOperator.identity());
  }

  @Bean
  DefinitionProvider<ConceptMap> conceptMaps() {
    return serve(ConceptMap.class, UnaryOperator.identity());
  }

  @Bean
  DefinitionProvider<SearchParameter> searchParameters() {
    return serve(SearchParameter.class, UnaryOperator.identity());
  }

  @Bean
  DefinitionProvider<Measure> measures() {
    return serve(Measure.class, UnaryOperator.identity());
  }

  @Bean
  DefinitionProvider<OperationDefinition> operationDefinitions() {
    return new DefinitionProvider<>(
        OperationDefinition.class,
        request -> new OperationDefinitions((RestfulServer) request.getServer()).all(),
        UnaryOperator.identity());
  }

  /** HAPI matches an operation at the level of a type only if it is bound to that type. */
  @Bean
  InitializingBean validateOperations(
      RestfulServer server, DryRunWrite rehearsal, PlanClock clock) {
    return () ->
        StoredTypes.all()
            .forEach(
                type ->
                    server.registerProvider(
                        new ValidateOperation(type, catalog, rehearsal, clock)));
  }

  private <R extends MetadataResource> DefinitionProvider<R> serve(
      Class<R> type, UnaryOperator<R> complete) {
    return new DefinitionProvider<>(type, request -> catalog.current().all(type), complete);
  }
}
