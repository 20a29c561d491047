package headroom.server.capacity.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.facility.LocationKind;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PartDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.RegisteredPart;
import headroom.subscriptions.Transactions;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Ties a Location to the one that its {@code partOf} names, and checks the tree that results. */
@Component
final class PartOfLinks {
  static final String FIELD = "Location.partOf";

  /** Site, building, wing, level, ward, bay, room and bed make eight. */
  private static final int DEEPEST = 10;

  private final FacilityDirectory facilities;
  private final PartDirectory parts;
  private final Transactions transactions;

  PartOfLinks(FacilityDirectory facilities, Transactions transactions) {
    this.facilities = facilities;
    this.parts = facilities.parts();
    this.transactions = transactions;
  }

  /**
   * Rewrites {@code partOf} to {@code Location/<id>}, and tells whether it names one that is
   * stored.
   */
  boolean link(Location location) {
    if (!location.hasPartOf()) {
      return false;
    }
    Reference partOf = location.getPartOf();
    List<String> found = List.of();
    if (partOf.hasReference() && !facilities.isElsewhere(partOf.getReference())) {
      String id = Objects.toString(partOf.getReferenceElement().getIdPart(), "");
      if (namesLocation(partOf)
          && (facilities.find(id).isPresent() || parts.find(id).isPresent())) {
        found = List.of(id);
      }
    } else if (partOf.hasIdentifier() && partOf.getIdentifier().hasValue()) {
      found = holders(partOf.getIdentifier());
      if (found.isEmpty()) {
        found =
            parts.findByIdentifier(partOf.getIdentifier()).stream()
                .map(RegisteredPart::id)
                .toList();
      }
    }
    if (found.size() == 1) {
      partOf.setReference("Location/" + found.get(0));
    }
    return found.size() == 1;
  }

  /** Keeps as mere text a reference that leads nowhere, since storage refuses to index one. */
  void unlink(Location location) {
    Reference partOf = location.getPartOf();
    if (partOf.hasReference()
        && !partOf.getReference().startsWith("#")
        && !(namesLocation(partOf) && facilities.isElsewhere(partOf.getReference()))) {
      partOf
          .setDisplay(partOf.hasDisplay() ? partOf.getDisplay() : partOf.getReference())
          .setReference(null);
    }
  }

  /**
   * Refuses an unknown {@code partOf}, unless the Location can be taken for what it is without it.
   */
  void requireKnown(Location location) {
    if (!location.hasPartOf()
        || link(location)
        || LocationKind.standsAlone(location)
        || LocationKind.alone(location) == LocationKind.OTHER) {
      return;
    }
    if (PartDirectory.parentOf(location).isPresent()
        || LocationKind.alone(location) != LocationKind.FACILITY
        || LocationKind.isEmergency(location)) {
      throw new InvalidResourceException(
          FIELD,
          "it names no one Location that is stored here; store that first, and refer to it as Location/<id>");
    }
  }

  /**
   * Refuses a circle, or a tree that is too deep. Changes of shape take turns, so that two cannot
   * make one.
   */
  void requireTree(Location current, Location next) {
    Optional<String> parent = PartDirectory.parentOf(next);
    if (parent.equals(PartDirectory.parentOf(current))) {
      return;
    }
    transactions.lock("tree of locations");
    if (parent.isEmpty()) {
      return;
    }
    List<String> above = parts.find(parent.get()).map(RegisteredPart::path).orElse(List.of());
    if (next.hasId()
        && (parent.get().equals(next.getIdPart()) || above.contains(next.getIdPart()))) {
      throw new InvalidResourceException(
          FIELD, "a Location cannot lie within itself; name the one around it");
    }
    if (above.size() + 1 + (current.hasId() ? parts.levelsWithin(current.getIdPart()) : 0)
        > DEEPEST) {
      throw new InvalidResourceException(
          FIELD, "parts nest at most " + DEEPEST + " deep; name one further out");
    }
  }

  /** A part with another facility's identifier would make searches for that facility ambiguous. */
  void requireOwnIdentifiers(Location part, @Nullable String facility) {
    for (Identifier identifier : part.getIdentifier()) {
      List<String> holders =
          holders(identifier).stream().filter(id -> !id.equals(part.getIdPart())).toList();
      if (facility != null
          && identifier.hasSystem()
          && !holders.isEmpty()
          && !holders.contains(facility)) {
        throw new InvalidResourceException(
            "Location.identifier",
            identifier.getValue()
                + " belongs to Location/"
                + holders.get(0)
                + "; give the part an identifier of its own");
      }
    }
  }

  private List<String> holders(Identifier identifier) {
    return facilities.findByIdentifier(identifier.getSystem(), identifier.getValue()).stream()
        .map(RegisteredFacility::id)
        .toList();
  }

  private static boolean namesLocation(Reference reference) {
    return "Location".equals(reference.getReferenceElement().getResourceType());
  }
}
