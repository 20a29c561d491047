package headroom.server.storage.search;

import ca.uhn.fhir.context.RuntimeSearchParam;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import headroom.profiles.InvalidResourceException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The search parameters that are offered on each stored type. */
public final class SearchCatalog {
  private final Map<String, List<String>> offered;
  private final ISearchParamRegistry registry;

  /**
   * Creates the catalog.
   *
   * @param offered the names of the indexed parameters, by resource type
   */
  public SearchCatalog(Map<String, List<String>> offered, ISearchParamRegistry registry) {
    this.offered = new TreeMap<>(offered);
    this.registry = registry;
  }

  /** Refuses, in the name of {@code field}, a type or a parameter that is not offered. */
  IndexedParameter parameter(String type, String name, String field) {
    if (!names(type, field).contains(name)) {
      throw new InvalidResourceException(
          field,
          type
              + " has no search parameter '"
              + name
              + "' here; use _id, _lastUpdated, "
              + String.join(", ", names(type, field)));
    }
    RuntimeSearchParam definition =
        registry.getActiveSearchParam(
            type, name, ISearchParamRegistry.SearchParamLookupContextEnum.SEARCH);
    Set<String> targets = definition.getTargets();
    return new IndexedParameter(
        type,
        name,
        definition.getParamType(),
        definition.getPathsSplitForResourceType(type),
        offered.keySet().stream()
            .filter(one -> targets.isEmpty() || targets.contains(one))
            .toList());
  }

  IndexedParameter reference(String type, String name, String field) {
    IndexedParameter parameter = parameter(type, name, field);
    if (!parameter.isReference()) {
      throw new InvalidResourceException(
          field, name + " is no reference, so it cannot be followed");
    }
    return parameter;
  }

  /**
   * The type that a link leads to: the one that it names after a colon, or the only one possible.
   *
   * @param next the parameter that follows the link
   */
  String target(IndexedParameter reference, @Nullable String named, String next, String field) {
    List<String> possible =
        reference.targets().stream()
            .filter(
                type ->
                    named == null
                        ? next.startsWith("_")
                            || names(type, field).contains(next.split("[.:]", 2)[0])
                        : type.equals(named))
            .toList();
    if (possible.size() != 1) {
      throw new InvalidResourceException(
          field,
          "follow "
              + reference.name()
              + " with one of :"
              + String.join(", :", reference.targets()));
    }
    return possible.get(0);
  }

  List<String> names(String type, String field) {
    List<String> names = offered.get(type);
    if (names == null) {
      throw new InvalidResourceException(
          field, "'" + type + "' is not stored here; use " + String.join(", ", offered.keySet()));
    }
    return names;
  }
}
