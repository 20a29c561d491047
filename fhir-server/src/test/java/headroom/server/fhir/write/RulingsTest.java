package headroom.server.fhir.write;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.BaseRuntimeChildDefinition;
import ca.uhn.fhir.context.BaseRuntimeElementCompositeDefinition;
import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.meaning.Rulings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/**
 * Every element has a ruling, and the manual shows it. {@code -Dwrite-rulings} rewrites the
 * manual's tables.
 */
class RulingsTest {
  private static final Path MANUAL =
      Path.of(System.getProperty("headroom.root"), "docs/elements.md");

  @Test
  void everyElementHasARulingAndEveryRulingAnElement() {
    Rulings.all()
        .forEach(
            (type, rulings) -> {
              if (!type.equals(Rulings.EVERY_TYPE)) {
                List<String> elements = new ArrayList<>();
                list(type, FhirContext.forR4Cached().getResourceDefinition(type), "", elements);
                assertThat(elements)
                    .as("Elements of %s with no ruling", type)
                    .filteredOn(
                        path -> Rulings.on(type, path).isEmpty() && !Rulings.reachInto(type, path))
                    .isEmpty();
                assertThat(elements)
                    .containsAll(
                        rulings.stream().flatMap(ruling -> ruling.elements().stream()).toList());
              }
            });
  }

  private static void list(
      String type,
      BaseRuntimeElementCompositeDefinition<?> parent,
      String prefix,
      List<String> paths) {
    for (BaseRuntimeChildDefinition child : parent.getChildren()) {
      String path = prefix + child.getElementName();
      paths.add(path);
      if (Rulings.reachInto(type, path)) {
        list(
            type,
            (BaseRuntimeElementCompositeDefinition<?>) child.getChildByName(child.getElementName()),
            path + ".",
            paths);
      }
    }
  }

  @Test
  void theManualHasEveryRuling() throws IOException {
    var tables = new StringBuilder();
    Rulings.all()
        .forEach(
            (type, rulings) -> {
              tables
                  .append("\n## ")
                  .append(type)
                  .append("\n\n| Elements | Ruling | Details |\n|---|---|---|\n");
              rulings.forEach(
                  ruling ->
                      tables.append(
                          "| `%s` | %s | %s |\n"
                              .formatted(
                                  String.join("`, `", ruling.elements()),
                                  ruling.fate().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                                  ruling.words())));
            });
    String manual = Files.readString(MANUAL);
    String expected = manual.substring(0, manual.indexOf("\n## " + Rulings.EVERY_TYPE)) + tables;
    if (Boolean.getBoolean("write-rulings")) {
      Files.writeString(MANUAL, expected);
    }
    assertThat(Files.readString(MANUAL))
        .as("Run this test with -Dwrite-rulings")
        .isEqualTo(expected);
  }
}
