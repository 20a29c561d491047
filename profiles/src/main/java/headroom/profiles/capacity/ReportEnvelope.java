package headroom.profiles.capacity;

import java.util.List;
import java.util.Optional;
import org.hl7.fhir.r4.model.Bundle.BundleEntryComponent;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** The resources that travel with a report: a Bundle's entries, and what the report contains. */
public record ReportEnvelope(List<BundleEntryComponent> entries, List<Resource> contained) {
  /** The resource that a reference names, if it came along. */
  public <T extends Resource> Optional<T> find(Class<T> type, Reference reference) {
    if (!reference.hasReference()) {
      return Optional.empty();
    }
    String target = reference.getReference();
    if (target.startsWith("#")) {
      return contained.stream()
          .filter(type::isInstance)
          .filter(each -> target.equals("#" + each.getIdPart()) || target.equals(each.getIdPart()))
          .findFirst()
          .map(type::cast);
    }
    var id = new IdType(target);
    return entries.stream()
        .filter(entry -> type.isInstance(entry.getResource()))
        .filter(
            entry ->
                target.equals(entry.getFullUrl())
                    || (type.getSimpleName().equals(id.getResourceType())
                        && id.hasIdPart()
                        && id.getIdPart().equals(entry.getResource().getIdPart())))
        .findFirst()
        .map(entry -> type.cast(entry.getResource()));
  }
}
