package headroom.profiles.meaning;

import static headroom.profiles.meaning.Ruling.honoured;
import static headroom.profiles.meaning.Ruling.noMeaning;
import static headroom.profiles.meaning.Ruling.refused;
import static headroom.profiles.meaning.Ruling.warned;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Task;

/**
 * The ruling on every element of every type that clients write. The manual's tables are made from
 * it.
 */
public final class Rulings {
  /** The heading of the rulings that hold for every type. */
  public static final String EVERY_TYPE = "Every resource";

  /** These can stand in any element, and are ruled on once. */
  private static final Set<String> ANYWHERE = Set.of("id", "extension", "modifierExtension");

  private static final List<Ruling> COMMON =
      List.of(
          honoured("id", "The id of a `PUT`."),
          refused(
                  "meta.tag meta.security",
                  "A resource marked `SUBSETTED` lacks elements, and storing it would erase them. Read it without `_elements` or `_summary`, or use `PATCH`.")
              .when(Coding.class, tag -> "SUBSETTED".equals(tag.getCode())),
          warned(
                  "meta.tag meta.security",
                  "Data labelled `HTEST` is taken as real, except in a drill. Send tests to a server of their own.")
              .when(Coding.class, label -> "HTEST".equals(label.getCode()))
              .when(sent -> !(sent.resource() instanceof Task)),
          warned("meta.security", "A label does not narrow who can read this; roles decide that.")
              .when(Coding.class, label -> !"HTEST".equals(label.getCode())),
          refused(
              "implicitRules",
              "The server knows no such rules, so it cannot tell what the resource means. Leave this out."),
          refused("modifierExtension", "The server knows none, in any element.").raisedByWriter(),
          honoured(
              "extension",
              "Those that Headroom defines for the type. By FHIR's rule, others cannot change the meaning."),
          warned(
                  "extension",
                  "One has a Headroom URL that is not defined for this type, so it plays no part. Check its spelling.")
              .when(
                  sent ->
                      sent.value() instanceof Extension extension
                          && OwnExtensions.isMisplaced(extension, sent.resource().fhirType())),
          noMeaning(
              "meta.versionId meta.lastUpdated meta.source meta.profile language text contained"));

  private static final Map<String, List<Ruling>> BY_TYPE = new LinkedHashMap<>();
  private static final Map<String, Map<String, List<Ruling>>> BY_PATH = new HashMap<>();
  private static final Set<String> REACHED = new HashSet<>();

  static {
    BY_TYPE.put(EVERY_TYPE, COMMON);
    add("Observation", ReportRulings.OBSERVATION);
    add("MeasureReport", ReportRulings.MEASURE_REPORT);
    add("Bundle", ReportRulings.BUNDLE);
    add("Location", DirectoryRulings.LOCATION);
    add("Organization", DirectoryRulings.ORGANIZATION);
    add("Encounter", MovementRulings.ENCOUNTER);
    add("Task", MovementRulings.TASK);
    add("Device", MovementRulings.DEVICE);
    add("Subscription", DirectoryRulings.SUBSCRIPTION);
  }

  private Rulings() {}

  private static void add(String type, List<Ruling> rulings) {
    BY_TYPE.put(type, rulings);
    Map<String, List<Ruling>> byPath = new HashMap<>();
    Stream.concat(COMMON.stream(), rulings.stream())
        .forEach(
            ruling ->
                ruling
                    .elements()
                    .forEach(
                        path -> {
                          byPath.computeIfAbsent(path, key -> new ArrayList<>()).add(ruling);
                          for (int dot = path.indexOf('.');
                              dot > 0;
                              dot = path.indexOf('.', dot + 1)) {
                            REACHED.add(type + "." + path.substring(0, dot));
                          }
                        }));
    BY_PATH.put(type, byPath);
  }

  /** The rulings by type, in the manual's order, after those for {@link #EVERY_TYPE}. */
  public static Map<String, List<Ruling>> all() {
    return Collections.unmodifiableMap(BY_TYPE);
  }

  /** The rulings on one element, such as {@code component.code} of an Observation. */
  public static List<Ruling> on(String type, String path) {
    String name = path.substring(path.lastIndexOf('.') + 1);
    return BY_PATH
        .getOrDefault(type, Map.of())
        .getOrDefault(ANYWHERE.contains(name) ? name : path, List.of());
  }

  /** Whether the elements within this one have rulings of their own. */
  public static boolean reachInto(String type, String path) {
    return REACHED.contains(type + "." + path);
  }
}
