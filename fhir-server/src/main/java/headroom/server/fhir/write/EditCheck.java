package headroom.server.fhir.write;

import headroom.profiles.InvalidResourceException;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Property;
import org.hl7.fhir.r4.model.Resource;

/** Checks that an update keeps to the elements that a client may change. */
public final class EditCheck {
  private static final Set<String> NOT_CONTENT = Set.of("id", "meta", "text");

  private EditCheck() {}

  /** Refuses the update, naming the first element besides {@code editable} that it changes. */
  public static void requireOnly(Resource current, Resource next, String... editable) {
    List<Property> before = current.children();
    List<Property> after = next.children();
    for (int i = 0; i < before.size(); i++) {
      String name = before.get(i).getName();
      if (!NOT_CONTENT.contains(name)
          && !List.of(editable).contains(name)
          && !Base.compareDeep(present(before.get(i)), present(after.get(i)), true)) {
        throw new InvalidResourceException(
            current.fhirType() + "." + name.replace("[x]", ""),
            "this cannot be changed; send the resource as you read it, with only "
                + String.join(" or ", editable)
                + " changed");
      }
    }
  }

  /** HAPI's getters leave empty elements behind, which are no content. */
  private static List<Base> present(Property element) {
    return element.getValues().stream().filter(value -> value != null && !value.isEmpty()).toList();
  }
}
