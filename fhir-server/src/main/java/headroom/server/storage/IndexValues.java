package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.IValidationSupport;
import ca.uhn.fhir.jpa.searchparam.extractor.SearchParamExtractorR4;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hl7.fhir.instance.model.api.IBase;
import org.hl7.fhir.instance.model.api.IBaseResource;
import org.hl7.fhir.r4.fhirpath.ExpressionNode;
import org.hl7.fhir.r4.fhirpath.FHIRPathEngine;
import org.hl7.fhir.r4.hapi.ctx.HapiWorkerContext;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.StructureDefinition;

/**
 * Finds the values to index, as HAPI does, but with a FHIRPath engine that knows types by name
 * alone. HAPI's own first reads every StructureDefinition of FHIR, which costs seconds and 100 MB.
 * Names are enough while no expression calls {@code resolve()} or names a supertype other than
 * Resource. A test compares the values with HAPI's.
 */
final class IndexValues extends SearchParamExtractorR4 {
  private final FHIRPathEngine engine =
      new FHIRPathEngine(new HapiWorkerContext(FhirContext.forR4Cached(), new TypeNames()));
  private final Map<String, ExpressionNode> parsed = new ConcurrentHashMap<>();

  @Override
  public void initFhirPath() {
    // HAPI's engine is not made.
  }

  @Override
  public IValueExtractor getPathValueExtractor(IBase resource, String path) {
    return () -> engine.evaluate((Base) resource, parsed.computeIfAbsent(path, engine::parse));
  }

  private static final class TypeNames implements IValidationSupport {
    @Override
    public FhirContext getFhirContext() {
      return FhirContext.forR4Cached();
    }

    @Override
    public <T extends IBaseResource> List<T> fetchAllStructureDefinitions() {
      return List.of();
    }

    @Override
    public IBaseResource fetchStructureDefinition(String url) {
      String name = url.substring(url.lastIndexOf('/') + 1);
      var type = new StructureDefinition().setUrl(url).setName(name).setType(name);
      return getFhirContext().getResourceTypes().contains(name)
          ? type.setBaseDefinition("http://hl7.org/fhir/StructureDefinition/Resource")
          : type;
    }
  }
}
