package headroom.profiles.meaning;

import headroom.profiles.Definitions;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.StructureDefinition;

/** Where each of Headroom's extensions may stand, by its definition. */
final class OwnExtensions {
  private static final Set<String> ANYWHERE = Set.of("Element", "Resource", "DomainResource");

  private OwnExtensions() {}

  /** Read when an extension is first judged. */
  private static final class Defined {
    static final Map<String, List<String>> CONTEXTS =
        Definitions.all().stream()
            .filter(StructureDefinition.class::isInstance)
            .map(StructureDefinition.class::cast)
            .collect(
                Collectors.toUnmodifiableMap(
                    StructureDefinition::getUrl,
                    definition ->
                        definition.getContext().stream()
                            .map(context -> context.getExpression().split("\\.", -1)[0])
                            .toList()));
  }

  static boolean isOurs(Extension extension) {
    return extension.hasUrl() && extension.getUrl().startsWith(Canonical.BASE);
  }

  /** Whether it has a URL of ours that is misspelt, or is meant for another type. */
  static boolean isMisplaced(Extension extension, String type) {
    return isOurs(extension)
        && Defined.CONTEXTS.getOrDefault(extension.getUrl(), List.of()).stream()
            .noneMatch(context -> context.equals(type) || ANYWHERE.contains(context));
  }
}
