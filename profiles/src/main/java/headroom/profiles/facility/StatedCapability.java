package headroom.profiles.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Parts;
import headroom.terminology.BuiltInCapabilities;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * A built-in capability that a client or a facility list claims for a facility.
 *
 * @param assumed whether it is inferred, as from the type of a hospital
 * @param source who says so
 */
public record StatedCapability(String code, boolean assumed, @Nullable String source) {
  public static final String URL = Canonical.structure("stated-capability");
  private static final String FIELD = "Location.extension('" + URL + "')";

  /**
   * Those of a Location.
   *
   * @throws InvalidResourceException if one is malformed or unknown
   */
  public static List<StatedCapability> of(Location location) {
    return location.getExtensionsByUrl(URL).stream().map(StatedCapability::read).toList();
  }

  /** Replaces the Location's, which stays as it is if they are the same. */
  public static void set(Location location, List<StatedCapability> stated) {
    if (of(location).equals(stated)) {
      return;
    }
    location.getExtension().removeIf(extension -> URL.equals(extension.getUrl()));
    for (StatedCapability each : stated) {
      Parts.of(location.addExtension().setUrl(URL))
          .add("code", BuiltInCapabilities.coding(each.code))
          .add("assumed", each.assumed ? new BooleanType(true) : null)
          .text("source", each.source);
    }
  }

  private static StatedCapability read(Extension extension) {
    List<Extension> codes = extension.getExtensionsByUrl("code");
    if (codes.size() != 1 || !(codes.get(0).getValue() instanceof Coding coding)) {
      throw new InvalidResourceException(
          FIELD,
          "give it one nested extension 'code' with a valueCoding, and repeat the whole for each capability");
    }
    if (!BuiltInCapabilities.SYSTEM.equals(coding.getSystem())
        || !BuiltInCapabilities.has(coding.getCode())) {
      throw new InvalidResourceException(
          FIELD,
          "unknown capability %s|%s; use the system %s with one of %s"
              .formatted(
                  Objects.toString(coding.getSystem(), ""),
                  coding.getCode(),
                  BuiltInCapabilities.SYSTEM,
                  String.join(", ", BuiltInCapabilities.codes())));
    }
    boolean assumed = false;
    String source = null;
    for (Extension part : extension.getExtension()) {
      if ("assumed".equals(part.getUrl()) && part.getValue() instanceof BooleanType flag) {
        assumed = Boolean.TRUE.equals(flag.getValue());
      } else if ("source".equals(part.getUrl()) && part.getValue() instanceof StringType text) {
        source = text.getValue();
      } else if (!"code".equals(part.getUrl())) {
        throw new InvalidResourceException(
            FIELD,
            "beside 'code' it takes only 'assumed' (valueBoolean) and 'source' (valueString)");
      }
    }
    return new StatedCapability(coding.getCode(), assumed, source);
  }
}
