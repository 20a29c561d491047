package headroom.profiles;

import headroom.terminology.Canonical;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Resource;

/** The extensions that say which plan, and which of its groups, a resource belongs to. */
public final class PlanMark {
  public static final String URL = Canonical.structure("plan");
  public static final String GROUP_URL = Canonical.structure("group");

  private PlanMark() {}

  /** The id of the plan that the resource names, if any. */
  public static Optional<String> of(Resource resource) {
    return codes(resource, URL).stream().findFirst();
  }

  public static List<String> groups(Resource resource) {
    return codes(resource, GROUP_URL);
  }

  /** Makes {@code plan} the resource's only plan. */
  public static void set(DomainResource resource, String plan) {
    replace(resource, URL, List.of(plan));
  }

  public static void setGroups(DomainResource resource, Collection<String> groups) {
    replace(resource, GROUP_URL, groups);
  }

  /** Removes the plan and its groups. */
  public static void clear(DomainResource resource) {
    replace(resource, URL, List.of());
    replace(resource, GROUP_URL, List.of());
  }

  private static void replace(DomainResource resource, String url, Collection<String> codes) {
    resource.getExtension().removeIf(extension -> url.equals(extension.getUrl()));
    codes.forEach(code -> resource.addExtension(url, new CodeType(code)));
  }

  private static List<String> codes(Resource resource, String url) {
    if (!(resource instanceof DomainResource domain) || !domain.hasExtension()) {
      return List.of();
    }
    return domain.getExtension().stream()
        .filter(extension -> url.equals(extension.getUrl()) && extension.hasValue())
        .map(extension -> extension.getValue().primitiveValue())
        .filter(Objects::nonNull)
        .toList();
  }
}
