package headroom.server.bundle;

import ca.uhn.fhir.util.FhirTerser;
import headroom.profiles.Invalid;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The references between the entries of one transaction, which name each other by fullUrl. */
final class Links {
  private final FhirTerser terser;
  private final Map<String, Entry> byFullUrl = new HashMap<>();
  private final Map<String, String> stored = new HashMap<>();

  Links(FhirTerser terser, List<Entry> entries) {
    this.terser = terser;
    for (Entry entry : entries) {
      if (entry.sent().hasFullUrl()
          && !entry.isRead()
          && byFullUrl.put(entry.sent().getFullUrl(), entry) != null) {
        throw new Invalid(
            "Bundle.entry[" + entry.index() + "].fullUrl",
            "another entry has the same one; give each its own");
      }
    }
  }

  /** The entries in FHIR's order, except that each comes after those that it refers to. */
  List<Entry> inOrder(List<Entry> entries) {
    Map<Integer, Entry> ordered = new LinkedHashMap<>();
    entries.stream()
        .sorted(Comparator.comparingInt(Entry::rank))
        .forEach(entry -> place(entry, ordered, new HashSet<>()));
    return List.copyOf(ordered.values());
  }

  private void place(Entry entry, Map<Integer, Entry> ordered, Set<Integer> waiting) {
    if (ordered.containsKey(entry.index())) {
      return;
    }
    if (!waiting.add(entry.index())) {
      throw new Invalid(
          "Bundle.entry[" + entry.index() + "]",
          "entries refer to each other in a circle; add one of the references by a later update");
    }
    for (Reference reference : references(entry.sent().getResource())) {
      Entry needed = byFullUrl.get(reference.getReference());
      if (needed != null) {
        place(needed, ordered, waiting);
      }
    }
    ordered.put(entry.index(), entry);
  }

  /** Notes where an entry's resource was stored. */
  void stored(Entry entry, @Nullable Resource resource) {
    if (resource != null && entry.sent().hasFullUrl() && !entry.isRead()) {
      stored.put(entry.sent().getFullUrl(), resource.fhirType() + "/" + resource.getIdPart());
    }
  }

  /** A copy whose references to other entries name the stored resources. */
  Resource linked(Resource resource) {
    if (stored.isEmpty()) {
      return resource;
    }
    Resource copy = resource.copy();
    references(copy)
        .forEach(
            reference ->
                reference.setReference(
                    stored.getOrDefault(reference.getReference(), reference.getReference())));
    return copy;
  }

  private List<Reference> references(@Nullable Resource resource) {
    return resource == null || resource instanceof Bundle || byFullUrl.isEmpty()
        ? List.of()
        : terser.getAllPopulatedChildElementsOfType(resource, Reference.class).stream()
            .filter(Reference::hasReference)
            .toList();
  }
}
