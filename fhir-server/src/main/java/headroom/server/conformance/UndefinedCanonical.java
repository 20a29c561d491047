package headroom.server.conformance;

import headroom.terminology.Canonical;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StructureDefinition;
import org.jspecify.annotations.Nullable;

/**
 * An extension or a code system that claims to be Headroom's and is not. The validator lets these
 * pass as someone else's, but here they can only be misspelt.
 *
 * @param path the FHIRPath of the element
 */
record UndefinedCanonical(String path, String url) {
  static List<UndefinedCanonical> in(Resource resource, DefinitionSet edition) {
    return search(resource, resource.fhirType(), edition).distinct().toList();
  }

  private static Stream<UndefinedCanonical> search(
      Base element, String path, DefinitionSet edition) {
    Stream<UndefinedCanonical> own = Stream.empty();
    if (element instanceof Extension extension) {
      own = check(StructureDefinition.class, extension.getUrl(), path, edition);
    } else if (element instanceof Coding coding) {
      own = check(CodeSystem.class, coding.getSystem(), path, edition);
    }
    return Stream.concat(
        own,
        element.children().stream()
            .flatMap(
                property ->
                    property.getValues().stream()
                        .filter(Objects::nonNull)
                        .flatMap(
                            child ->
                                search(
                                    child,
                                    path + "." + property.getName().replace("[x]", ""),
                                    edition))));
  }

  private static Stream<UndefinedCanonical> check(
      Class<? extends MetadataResource> type,
      @Nullable String url,
      String path,
      DefinitionSet edition) {
    return url != null && url.startsWith(Canonical.BASE) && edition.byUrl(type, url).isEmpty()
        ? Stream.of(new UndefinedCanonical(path, url))
        : Stream.empty();
  }
}
