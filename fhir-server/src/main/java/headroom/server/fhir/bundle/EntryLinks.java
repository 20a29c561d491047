package headroom.server.fhir.bundle;

import ca.uhn.fhir.util.FhirTerser;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The references between the entries of one transaction, which name each other by fullUrl. */
final class EntryLinks {
  private static final Pattern RESTFUL = Pattern.compile("(https?://.+/)[A-Z][A-Za-z]+/[^/]+");

  private final FhirTerser terser;
  private final Map<String, BundleEntry> byFullUrl = new HashMap<>();
  private final Map<String, String> stored = new HashMap<>();

  /**
   * The Locations that are put under an id, by {@code Location/<id>}: a part must follow its
   * parent.
   */
  private final Map<String, BundleEntry> locations = new HashMap<>();

  EntryLinks(FhirTerser terser, List<BundleEntry> entries) {
    this.terser = terser;
    for (BundleEntry entry : entries) {
      if (entry.sent().getResource() instanceof Location && entry.path().size() == 2) {
        locations.put(String.join("/", entry.path()), entry);
      }
      if (entry.sent().hasFullUrl()
          && !entry.isRead()
          && byFullUrl.put(entry.sent().getFullUrl(), entry) != null) {
        throw new InvalidResourceException(
            "Bundle.entry[" + entry.index() + "].fullUrl",
            "another entry has the same one; give each its own");
      }
    }
  }

  /** The entries in FHIR's order, except that each comes after those that it refers to. */
  List<BundleEntry> inOrder(List<BundleEntry> entries) {
    Map<Integer, BundleEntry> ordered = new LinkedHashMap<>();
    entries.stream()
        .sorted(Comparator.comparingInt(BundleEntry::rank))
        .forEach(entry -> place(entry, ordered, new HashSet<>()));
    return List.copyOf(ordered.values());
  }

  private void place(BundleEntry entry, Map<Integer, BundleEntry> ordered, Set<Integer> waiting) {
    if (ordered.containsKey(entry.index())) {
      return;
    }
    if (!waiting.add(entry.index())) {
      throw new InvalidResourceException(
          "Bundle.entry[" + entry.index() + "]",
          "entries refer to each other in a circle; add one of the references by a later update");
    }
    for (Reference reference : references(entry.sent().getResource())) {
      BundleEntry needed = byFullUrl.get(target(entry, reference));
      if (needed != null && !(needed.equals(entry) && entry.path().size() > 1)) {
        place(needed, ordered, waiting);
      }
    }
    if (entry.sent().getResource() instanceof Location part && part.hasPartOf()) {
      BundleEntry parent = locations.get(part.getPartOf().getReference());
      if (parent != null && !parent.equals(entry)) {
        place(parent, ordered, waiting);
      }
    }
    ordered.put(entry.index(), entry);
  }

  /** Notes where an entry's resource was stored. */
  void stored(BundleEntry entry, @Nullable Resource resource) {
    if (resource != null && entry.sent().hasFullUrl() && !entry.isRead()) {
      stored.put(entry.sent().getFullUrl(), resource.fhirType() + "/" + resource.getIdPart());
    }
  }

  /** A copy whose references to other entries name the stored resources. */
  Resource linked(BundleEntry entry, Resource resource) {
    if (stored.isEmpty()) {
      return resource;
    }
    Resource copy = FhirTimes.copy(resource);
    references(copy)
        .forEach(
            reference ->
                reference.setReference(
                    stored.getOrDefault(target(entry, reference), reference.getReference())));
    return copy;
  }

  /** The fullUrl that is meant. A relative reference is on the base of its own entry's fullUrl. */
  private String target(BundleEntry entry, Reference reference) {
    Matcher own = RESTFUL.matcher(entry.sent().hasFullUrl() ? entry.sent().getFullUrl() : "");
    return own.matches() && !byFullUrl.containsKey(reference.getReference())
        ? own.group(1) + reference.getReference()
        : reference.getReference();
  }

  private List<Reference> references(@Nullable Resource resource) {
    return resource == null || resource instanceof Bundle || byFullUrl.isEmpty()
        ? List.of()
        : terser.getAllPopulatedChildElementsOfType(resource, Reference.class).stream()
            .filter(Reference::hasReference)
            .toList();
  }
}
