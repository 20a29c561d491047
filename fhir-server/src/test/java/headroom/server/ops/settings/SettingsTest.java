package headroom.server.ops.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.server.TestServer;
import headroom.server.cli.Headroom;
import headroom.server.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;
import picocli.CommandLine;

class SettingsTest {
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  private final TestServer server = TestServer.shared();
  private final SortedSet<String> known =
      SettingNames.in(
          (ConfigurableListableBeanFactory)
              server
                  .bean(WebMvcConfigurationSupport.class)
                  .getApplicationContext()
                  .getAutowireCapableBeanFactory());

  private static PropertySource<?> given(String name) {
    return name.contains(".")
        ? new SimpleCommandLinePropertySource("--" + name + "=1")
        : new SystemEnvironmentPropertySource("environment", Map.of(name, "1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "headroom.capacity.stale-after",
        "headroom.capacity.staleAfter",
        "headroom.capacity.stale_after",
        "headroom.delivery.allow[2]",
        "headroom.delivery.smtp.host",
        "server.ssl.certificate",
        "HEADROOM_CAPACITY_STALE_AFTER",
        "HEADROOM_CAPACITY_STALEAFTER",
        "HEADROOM_DELIVERY_ALLOW_0",
        "HEADROOM_PUBLIC_URL",
        "HEADROOM_DATABASE_URL",
        "HEADROOM_SERVICE_HOST",
        "HEADROOM_PORT",
        "HEADROOM_URL",
        "PATH"
      })
  void accepted(String name) {
    assertThatCode(() -> SettingsCheck.check(given(name), known)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({
    "headroom.retention.run, did you mean headroom.retention.runs?",
    "headrom.retention.runs, did you mean headroom.retention.runs?",
    "retention.runs, did you mean headroom.retention.runs?",
    "headroom.capacity.stale.after, did you mean headroom.capacity.stale-after?",
    "headroom.retention, docs/configuration.md lists them all.",
    "headroom.retention.runs.days, docs/configuration.md lists them all.",
    "headroom.colour, docs/configuration.md lists them all.",
    "HEADROOM_RETENSION_RUNS, did you mean HEADROOM_RETENTION_RUNS?",
    "HEADROOM_RETENTION_PATIENTS, docs/configuration.md lists them all.",
  })
  void refused(String name, String advice) {
    assertThatThrownBy(() -> SettingsCheck.check(given(name), known))
        .isInstanceOf(Failure.class)
        .hasMessage("There is no setting %s; %s", name, advice);
  }

  @Test
  void aFileMayHaveAnEmptyHeadingButNoUnknownName() throws IOException {
    SettingsCheck.check(file("headroom:\n  retention:\n  delivery: {allow: []}"), known);
    assertThatThrownBy(
            () ->
                SettingsCheck.check(file("headroom:\n  delivery: {smtp: {pasword: hush}}"), known))
        .hasMessageContaining("smtp.password?")
        .hasMessageNotContaining("hush");
  }

  private static PropertySource<?> file(String yaml) throws IOException {
    return new YamlPropertySourceLoader()
        .load("file", new ByteArrayResource(yaml.getBytes(UTF_8)))
        .get(0);
  }

  @Test
  void aMisspeltSettingStopsTheStart() {
    assertThatThrownBy(() -> server.anotherNode(Map.of("headroom.retention.audits", "90d")).close())
        .isInstanceOf(Failure.class)
        .hasMessage(
            "There is no setting headroom.retention.audits; did you mean headroom.retention.audit?");
  }

  @Test
  void theManualListsEverySetting() throws IOException {
    assertThat(rows("Settings").stream().flatMap(row -> code(row.get(0)).stream()))
        .containsExactlyInAnyOrderElementsOf(known);
  }

  @Test
  void theManualListsEveryCommandAndFlag() throws IOException {
    Map<String, Set<String>> listed = new TreeMap<>();
    for (List<String> row : rows("Commands")) {
      code(row.get(0))
          .forEach(command -> listed.put(command.replaceAll(" [A-Z].*", ""), code(row.get(1))));
    }
    Map<String, Set<String>> real = new TreeMap<>();
    collect(Headroom.commandLine(), real);
    assertThat(listed).containsExactlyInAnyOrderEntriesOf(real);
  }

  private static void collect(CommandLine command, Map<String, Set<String>> flags) {
    command.getSubcommands().values().forEach(each -> collect(each, flags));
    if (command.getSubcommands().isEmpty()) {
      flags.put(
          command.getCommandSpec().qualifiedName().replaceFirst("headroom ", ""),
          command.getCommandSpec().options().stream()
              .filter(option -> !option.usageHelp() && !option.versionHelp())
              .map(CommandLine.Model.OptionSpec::longestName)
              .collect(Collectors.toCollection(TreeSet::new)));
    }
  }

  /** The cells of the table under a heading of the manual. */
  private static List<List<String>> rows(String heading) throws IOException {
    return Files.readAllLines(Path.of(System.getProperty("headroom.root"), "docs/configuration.md"))
        .stream()
        .dropWhile(line -> !line.equals("## " + heading))
        .skip(1)
        .takeWhile(line -> !line.startsWith("## "))
        .filter(line -> line.startsWith("| `"))
        .map(line -> List.of(line.substring(1).split("\\|", -1)))
        .toList();
  }

  private static Set<String> code(String cell) {
    return CODE.matcher(cell)
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
