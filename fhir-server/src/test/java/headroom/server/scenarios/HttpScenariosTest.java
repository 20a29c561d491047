package headroom.server.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.scenario.Scenario;
import headroom.rules.scenario.Scenarios;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Every scenario under {@code plans/}, through the FHIR API on PostgreSQL. {@code
 * -Dscenarios=REGEX} picks some.
 */
class HttpScenariosTest {
  @TestFactory
  Stream<DynamicTest> everyScenarioPassesOverHttp() throws IOException {
    Pattern only = Pattern.compile(System.getProperty("scenarios", ""));
    List<Path> files;
    try (Stream<Path> all = Files.walk(Path.of(System.getProperty("headroom.root"), "plans"))) {
      files = all.filter(file -> file.toString().endsWith(".scenarios.yaml")).sorted().toList();
    }
    assertThat(files).isNotEmpty();
    return files.stream()
        .flatMap(file -> Scenarios.read(file).stream())
        .filter(scenario -> only.matcher(scenario.toString()).find())
        .map(scenario -> DynamicTest.dynamicTest(scenario.toString(), () -> run(scenario)));
  }

  private static void run(Scenario scenario) {
    TestServer server = TestServer.shared().reset(scenario.start().toString());
    server.bean(PlanLoader.class).load(scenario.plan(), null);
    assertThat(scenario.run(new HttpDriver(server, scenario.plan(), scenario.start())).orElse(""))
        .as(scenario.toString())
        .isEmpty();
  }
}
