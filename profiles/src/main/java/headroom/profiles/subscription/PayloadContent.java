package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import java.util.Arrays;
import java.util.Locale;

/** How much a notification says about each event. */
public enum PayloadContent {
  EMPTY,
  ID_ONLY,
  FULL_RESOURCE;

  public static PayloadContent of(String code, String field) {
    return Arrays.stream(values())
        .filter(content -> content.code().equals(code))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    field, "unknown content '" + code + "'; use empty, id-only or full-resource"));
  }

  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
