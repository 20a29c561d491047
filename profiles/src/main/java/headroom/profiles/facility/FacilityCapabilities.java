package headroom.profiles.facility;

import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.terminology.BuiltInCapabilities;
import headroom.terminology.Canonical;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Location;

/**
 * What a facility can treat, as the server publishes it on the Location. In a plan, that is what
 * the plan says and nothing else, because the engine routes by it. Outside a plan, it follows from
 * each {@link StatedCapability}.
 *
 * @param codes the capabilities, with all that they include
 * @param assumed those of them that nobody has confirmed
 */
public record FacilityCapabilities(List<String> codes, List<String> assumed) {
  public static final String URL = Canonical.structure("capability");

  /** Those that a Location shows. */
  public static FacilityCapabilities of(Location location) {
    List<String> codes = new ArrayList<>();
    List<String> assumed = new ArrayList<>();
    for (Extension extension : location.getExtensionsByUrl(URL)) {
      for (Extension part : extension.getExtensionsByUrl("code")) {
        if (part.getValue() instanceof Coding coding && coding.hasCode()) {
          codes.add(coding.getCode());
          if (extension.getExtensionsByUrl("assumed").stream()
              .anyMatch(
                  flag ->
                      flag.getValue() instanceof BooleanType value
                          && Boolean.TRUE.equals(value.getValue()))) {
            assumed.add(coding.getCode());
          }
        }
      }
    }
    return new FacilityCapabilities(List.copyOf(codes), List.copyOf(assumed));
  }

  /** Those that follow from what is stated on a Location. */
  public static FacilityCapabilities stated(Location location) {
    List<StatedCapability> stated = StatedCapability.of(location);
    List<String> codes =
        BuiltInCapabilities.withIncluded(stated.stream().map(StatedCapability::code).toList());
    List<String> known =
        BuiltInCapabilities.withIncluded(
            stated.stream().filter(each -> !each.assumed()).map(StatedCapability::code).toList());
    return new FacilityCapabilities(
        codes, codes.stream().filter(code -> !known.contains(code)).toList());
  }

  /** Makes a Location that is in no plan show what is stated on it. */
  public static void showStated(Location location) {
    stated(location).writeTo(location, BuiltInCapabilities::coding);
  }

  /** What is stated, as more than an assumption, of a facility whose plan does not give it that. */
  public static List<String> overruled(Location location) {
    List<String> shown = of(location).codes;
    return PlanMark.of(location).isEmpty()
        ? List.of()
        : StatedCapability.of(location).stream()
            .filter(each -> !each.assumed())
            .map(StatedCapability::code)
            .filter(code -> !shown.contains(code))
            .distinct()
            .toList();
  }

  /** Replaces those that the Location shows. */
  public void writeTo(Location location, Function<String, Coding> coding) {
    location.getExtension().removeIf(extension -> URL.equals(extension.getUrl()));
    for (String code : codes) {
      Parts.of(location.addExtension().setUrl(URL))
          .add("code", coding.apply(code))
          .add("assumed", assumed.contains(code) ? new BooleanType(true) : null);
    }
  }
}
