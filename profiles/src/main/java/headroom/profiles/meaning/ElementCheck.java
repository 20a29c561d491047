package headroom.profiles.meaning;

import headroom.profiles.InvalidResourceException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Property;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Holds one write to the {@link Rulings}. It refuses before the write where it can, and warns
 * after. What an update leaves as it is stored is not judged again.
 */
public final class ElementCheck {
  private static final Ruling UNRULED = Ruling.warned("", "The server does not read this.");

  /** A message for each element, however often it repeats. */
  private final Map<String, List<Finding>> findings = new LinkedHashMap<>();

  private final Instant now;
  private final boolean isNew;
  private final Predicate<String> isElsewhere;

  private record Finding(Ruling ruling, SentValue sent) {}

  /** Where in a write the check has got to. {@code shown} is the path that messages give. */
  private record Spot(Resource resource, String path, String shown) {
    Spot child(String name) {
      return new Spot(resource, path.isEmpty() ? name : path + "." + name, shown + "." + name);
    }
  }

  private ElementCheck(Instant now, boolean isNew, Predicate<String> isElsewhere) {
    this.now = now;
    this.isNew = isNew;
    this.isElsewhere = isElsewhere;
  }

  /**
   * Judges what was sent.
   *
   * @param current the stored version, if this is an update
   * @throws InvalidResourceException if a ruling refuses it
   */
  public static ElementCheck of(
      @Nullable Resource current, Resource sent, Instant now, Predicate<String> isElsewhere) {
    Set<String> enclosed =
        sent instanceof Bundle bundle
            ? bundle.getEntry().stream()
                .map(Bundle.BundleEntryComponent::getFullUrl)
                .collect(Collectors.toSet())
            : Set.of();
    var check =
        new ElementCheck(now, current == null, isElsewhere.and(url -> !enclosed.contains(url)));
    check.visit(
        sent, current == null ? List.of() : List.of(current), new Spot(sent, "", sent.fhirType()));
    if (sent instanceof Bundle bundle) {
      for (int i = 0; i < bundle.getEntry().size(); i++) {
        if (bundle.getEntry().get(i).getResource() instanceof MeasureReport report) {
          check.visit(report, List.of(), new Spot(report, "", "Bundle.entry[" + i + "].resource"));
        }
      }
    }
    return check;
  }

  /**
   * The warnings for the sender, now that the write is done.
   *
   * @throws InvalidResourceException if the write has lost something that must not be lost; it must
   *     then be rolled back
   */
  public List<String> warnings(Resource stored) {
    Set<String> warnings = new LinkedHashSet<>();
    findings.forEach(
        (field, found) ->
            found.stream()
                .filter(each -> !each.ruling().unlessKept() || !each.sent().isKeptIn(stored))
                .forEach(
                    each -> {
                      refuseIfRuled(each.ruling(), field);
                      warnings.add(field + ": " + plain(each.ruling()));
                    }));
    return List.copyOf(warnings);
  }

  private void visit(Base parent, List<Base> before, Spot within) {
    String type = within.resource().fhirType();
    for (Property element : parent.children()) {
      if (!element.hasValues()) {
        continue;
      }
      List<Base> old =
          before.stream()
              .flatMap(each -> each.children().stream())
              .filter(each -> each.getName().equals(element.getName()))
              .flatMap(each -> each.getValues().stream())
              .filter(Objects::nonNull)
              .toList();
      for (Base value : element.getValues()) {
        if (value == null || value.isEmpty() || old.stream().anyMatch(value::equalsDeep)) {
          continue;
        }
        Spot spot = within.child(element.getName().replace("[x]", ""));
        List<Ruling> rulings = Rulings.on(type, spot.path());
        boolean ruledWithin = Rulings.reachInto(type, spot.path());
        judge(
            rulings.isEmpty() && !ruledWithin ? List.of(UNRULED) : rulings,
            new SentValue(value, parent, spot.resource(), isNew, now, isElsewhere),
            spot.shown());
        if (ruledWithin) {
          visit(value, old, spot);
        }
      }
    }
  }

  private void judge(List<Ruling> rulings, SentValue sent, String field) {
    for (Ruling ruling : rulings) {
      if (ruling.when().test(sent)) {
        if (!ruling.unlessKept()) {
          refuseIfRuled(ruling, field);
        }
        findings.computeIfAbsent(field, key -> new ArrayList<>()).add(new Finding(ruling, sent));
      }
    }
  }

  private static void refuseIfRuled(Ruling ruling, String field) {
    if (ruling.fate() == Ruling.Fate.REFUSED) {
      throw new InvalidResourceException(field, plain(ruling));
    }
  }

  /** The manual's line without its markup, as the rest of a sentence that starts with the field. */
  private static String plain(Ruling ruling) {
    String words = ruling.words().replace("`", "");
    return words.substring(0, 1).toLowerCase(Locale.ROOT) + words.substring(1);
  }
}
