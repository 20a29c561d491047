package headroom.rules.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import headroom.rules.language.Plans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ShippedScenariosTest {
  private static final Path ROOT = Path.of(System.getProperty("headroom.root"));

  @TestFactory
  Stream<DynamicTest> everyScenarioInPlansPasses() throws IOException {
    return tests(ROOT.resolve("plans"), ".scenarios.yaml");
  }

  @TestFactory
  Stream<DynamicTest> theOutsideScenariosPass() throws IOException {
    Path folder = ROOT.resolve("../shared/scenarios");
    assumeTrue(Files.isDirectory(folder), "There is no " + folder);
    return tests(folder, ".yaml");
  }

  @Test
  void everyShippedPlanHasScenarios() {
    for (String name : Plans.shippedNames()) {
      assertThat(Scenarios.read(ROOT.resolve("plans/" + name + ".scenarios.yaml"))).isNotEmpty();
    }
  }

  private static Stream<DynamicTest> tests(Path folder, String ending) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files = all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
    assertThat(files).isNotEmpty();
    return files.stream()
        .flatMap(file -> Scenarios.read(file).stream())
        .map(
            scenario ->
                DynamicTest.dynamicTest(
                    scenario.toString(), () -> assertThat(scenario.run().orElse("")).isEmpty()));
  }
}
