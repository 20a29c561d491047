package headroom.server.capacity.imports;

import headroom.server.capacity.intake.IdentifierMatches;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.terminology.Systems;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the facility that a row of bed counts names, by its id or by a registry's number. */
final class FacilityKeys {
  private final FacilityDirectory facilities;
  private final BedLayout layout;
  private final Map<String, List<RegisteredFacility>> known = new HashMap<>();

  FacilityKeys(FacilityDirectory facilities, BedLayout layout) {
    this.facilities = facilities;
    this.layout = layout;
  }

  /** The one facility that fits every key of the row which fits any. */
  RegisteredFacility find(Row row) {
    Map<Cell, List<RegisteredFacility>> keys = new LinkedHashMap<>();
    layout
        .cell(row, BedLayout.FACILITY)
        .filter(cell -> cell.known().isPresent())
        .ifPresent(cell -> keys.put(cell, known.computeIfAbsent(cell.text(), this::named)));
    for (NumberRegistry registry : NumberRegistry.values()) {
      layout
          .cell(row, registry.field())
          .ifPresent(
              cell ->
                  registry
                      .read(cell)
                      .ifPresent(
                          number ->
                              keys.put(
                                  cell,
                                  known.computeIfAbsent(
                                      registry.system() + "|" + number, this::named))));
    }
    if (keys.isEmpty()) {
      throw row.error("it has counts but names no facility");
    }
    var candidates = new IdentifierMatches();
    keys.forEach(
        (cell, holders) -> {
          List<String> ids = holders.stream().map(RegisteredFacility::id).toList();
          if (!candidates.narrow(ids)) {
            throw cell.error(
                cell.quoted()
                    + " belongs to "
                    + ids
                    + ", but the row also names "
                    + candidates.ids());
          }
        });
    Set<String> found = candidates.ids();
    Cell first = keys.keySet().iterator().next();
    if (found.size() > 1) {
      throw first.error(
          first.quoted() + " is shared by " + found + ": give one id in a column named facility");
    }
    return keys.values().stream()
        .flatMap(List::stream)
        .filter(facility -> found.contains(facility.id()))
        .findFirst()
        .orElseThrow(
            () ->
                first.error(
                    first.quoted() + " is no registered facility: import the facility list first"));
  }

  /** Reads {@code system|value}, an id, or the value of any identifier. */
  private List<RegisteredFacility> named(String text) {
    int bar = text.indexOf('|');
    if (bar > 0) {
      return facilities.findByIdentifier(text.substring(0, bar), text.substring(bar + 1));
    }
    String id = text.replaceFirst("^Location/", "");
    Optional<RegisteredFacility> byId =
        facilities.find(id).or(() -> facilities.find(id.toLowerCase(Locale.ROOT)));
    if (byId.isPresent()) {
      return List.of(byId.get());
    }
    return Stream.concat(
            facilities.findByIdentifier(null, text).stream(),
            facilities.findByIdentifier(Systems.CCN, NumberRegistry.CCN.padded(text)).stream())
        .distinct()
        .toList();
  }
}
