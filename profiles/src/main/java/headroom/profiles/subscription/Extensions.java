package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import java.util.List;
import java.util.Optional;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;

/** Reads the primitive extensions of one element, naming the field when one is malformed. */
record Extensions(Element element, String path) {
  static String text(Extension extension, String field) {
    String text = extension.hasValue() ? extension.getValue().primitiveValue() : null;
    if (text == null || text.isBlank()) {
      throw new InvalidResourceException(field, "give it a value");
    }
    return text;
  }

  String field(String url) {
    return path + ".extension('" + url + "')";
  }

  Optional<String> text(String url) {
    List<Extension> found = element.getExtensionsByUrl(url);
    if (found.size() > 1) {
      throw new InvalidResourceException(field(url), "give it only once");
    }
    return found.stream().findFirst().map(extension -> text(extension, field(url)));
  }

  /** A whole number, zero or more. */
  Optional<Integer> number(String url) {
    return text(url)
        .map(
            text -> {
              if (!text.matches("\\d{1,10}") || Long.parseLong(text) > Integer.MAX_VALUE) {
                throw new InvalidResourceException(
                    field(url), "'" + text + "' is not a whole number of zero or more");
              }
              return Integer.parseInt(text);
            });
  }
}
