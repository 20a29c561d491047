package headroom.rules.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import headroom.rules.PlanFiles;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.rules.yaml.Problem;
import headroom.rules.yaml.YamlDocument;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlansTest {
  private static final String SMALL =
      """
      plan: small
      title: Small
      zone: America/Denver
      facilities:
        east: {name: Hôpital Est, position: [39.7, -104.9], ccn: 060011}
        west: {name: West, position: [39.7, -105.1]}
      statuses:
        open: {effective: open}
        divert: {effective: diverting}
        closed: {effective: closed}
      modes:
        all-open:
          start: automatic
          when: {at-least: 2, among: [east, west], showing: [divert]}
          clears: [divert]
          ends: {at: [08:00]}
      """;

  @Test
  void theShippedListNamesEveryPlanFile() throws IOException {
    assertThat(
            PlanFiles.all().stream()
                .filter(file -> file.getParent().endsWith("plans"))
                .map(file -> Plans.load(file.toString()).id()))
        .containsExactlyElementsOf(Plans.shippedNames());
  }

  @Test
  void valuesMeanWhatTheySay() {
    Plan plan = Plans.parse("small.yaml", SMALL);
    assertThat(plan.facility("east").identifiers()).containsEntry("ccn", "060011");
    assertThat(plan.mode("all-open").ends().at().times()).containsExactly(LocalTime.of(8, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          clears:              | claers:                   | small.yaml:15: Unknown key 'claers'. Did you mean 'clears'?
          [east, west]         | [east, wets]              | small.yaml:14: Unknown facility, group or tag 'wets'. Did you mean 'west'?
          showing: [divert]    | showing: [diverts]        | small.yaml:14: Unknown status 'diverts'. Did you mean 'divert'?
          at-least: 2          | at-least: 3               | small.yaml:14: This threshold is unreachable: it needs 3 facilities, and only 2
          effective: diverting | effective: diverting, only-at: east | small.yaml:14: This threshold is unreachable
          at-least: 2          | at-least: two             | small.yaml:14: 'at-least' cannot be 'two'. Give a whole number
          clears: [divert]     | clears: [closed]          | small.yaml:15: No mode may open a closed ED.
          ends: {at: [08:00]}  | about: Forever            | small.yaml:12: Nothing ends this mode.
          [08:00]              | [8am]                     | small.yaml:16: 'at' cannot be '8am'. Give a time of day
          {at: [08:00]}        | {after: 4}                | small.yaml:16: 'after' cannot be '4'. Give a length of time
          America/Denver       | America/Denvr             | small.yaml:3: Unknown time zone 'America/Denvr'. Did you mean 'America/Denver'?
          west: {name          | east: {name               | small.yaml:6: 'east' is already given on line 5.
          [39.7, -105.1]       | [-105.1, 39.7]            | small.yaml:6: 'position' cannot be '-105.1'.
          060011               | 60011                     | small.yaml:5: 'ccn' cannot be '60011'.
          {effective: open}    | {effective: advisory}     | small.yaml:8: The first status is the normal one
          plan: small          | plan: My Plan             | small.yaml:1: 'My Plan' cannot be an id.
          clears: [divert]     | includes: all-open        | small.yaml:15: These levels include one another in a circle.
          clears: [divert]     | rotates: true             | small.yaml:15: No ED in this rotation has a ratio.
          effective: diverting | effective: limited        | small.yaml:9: A limited status turns nobody away
          effective: diverting | effective: diverting, advice: [{is: accept}, {is: divert}] | small.yaml:9: A line for every patient hides
          {at: [08:00]}        | {with-condition: true}    | small.yaml:16: This mode clears what it counts
          clears: [divert]     | by: [sheriff]             | small.yaml:15: Unknown role 'sheriff'. Use one of: hospital, ems
          {effective: closed}  | {effective: closed        | small.yaml:11: This is not valid YAML
          """)
  void aMistakeIsNamedWithItsLineAndAFix(String from, String to, String problem) {
    assertThat(problems(SMALL.replace(from, to))).anyMatch(found -> found.startsWith(problem));
  }

  @Test
  void everyMistakeIsReportedAtOnce() {
    assertThat(problems(SMALL.replace("title:", "titel:").replace("[08:00]", "[25:00]")))
        .hasSize(3);
  }

  @Test
  void aScriptNamesOnlyThePlansRolesModesAndPlaceholder() {
    assertThat(
            String.join(
                " ",
                problems(
                    SMALL
                        + "scripts:\n  hello: {title: Hello, for: nurse, during: surge, text: 'This is {hospital}.'}\n")))
        .contains("nurse", "surge", "no placeholder {hospital}");
  }

  @Test
  void bandsMustAdjoin() throws IOException {
    String bands = Files.readString(PlanFiles.ROOT.resolve("plans/examples/census-bands.yaml"));
    assertThat(problems(bands.replace("from: 75", "from: 80")))
        .singleElement()
        .asString()
        .contains("gap between bands: nothing covers 75 up to 80");
    assertThat(problems(bands.replace("from: 40", "from: 30")))
        .singleElement()
        .asString()
        .contains("overlaps that of 'strain'");
  }

  @Test
  void aThresholdThatAnotherModeClearsFirstIsUnreachable() {
    String second =
        "  first: {start: automatic, when: {at-least: 1, showing: divert}, clears: divert, ends: {after: 1h}}\n";
    assertThat(problems(SMALL + second))
        .singleElement()
        .asString()
        .contains("'first' clears these statuses at 1");
  }

  @Test
  void aNoticeUsesOnlyItsEventsPlaceholders() {
    assertThat(
            problems(
                SMALL + "notices:\n  n: {when: mode-started, to: eds, text: \"{mdoe} began\"}\n"))
        .containsExactly(
            "small.yaml:18: A mode-started notice has no placeholder {mdoe}. Did you mean 'mode'?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aFileReadsTheSameHoweverItWasSaved(String charset) {
    Plan clean = Plans.parse("small.yaml", SMALL);
    for (String text :
        List.of(
            SMALL,
            "\uFEFF" + SMALL,
            "\uFEFF" + SMALL.replace("\n", "\r\n"),
            SMALL.replace("\n", "\r"),
            SMALL.replace("  ", "\u00A0 "))) {
      assertThat(Plans.parse("small.yaml", text.getBytes(Charset.forName(charset))))
          .isEqualTo(clean);
    }
  }

  @Test
  void aCodePageAndATabAreNamedWithTheirLine() {
    assertThatThrownBy(
            () ->
                Plans.parse(
                    "small.yaml",
                    SMALL.replace("Hôpital", "Больница").getBytes(Charset.forName("windows-1251"))))
        .hasMessage("small.yaml:5: A character on this line is not UTF-8. Save the file as UTF-8.");
    assertThat(problems(SMALL.replace("  west:", "\twest:")))
        .containsExactly(
            "small.yaml:6: This line has a tab, which YAML does not allow there. Use spaces.");
  }

  @Test
  void mergedDefaultsYieldToTheKeysBesideThem() {
    Plan plan =
        Plans.parse(
            "small.yaml",
            SMALL
                .replace("east: {", "east: &usual {city: Denver, ")
                .replace("west: {", "west: {<<: *usual, "));
    assertThat(plan.facility("west").city()).isEqualTo("Denver");
    assertThat(plan.facility("west").name()).isEqualTo("West");
  }

  @Test
  void filesBeyondTheLimitsAreRefused() {
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
    for (int i = 1; i < 12; i++) {
      bomb.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(9) + "]\n");
    }
    assertThat(problems(bomb.toString()))
        .singleElement()
        .asString()
        .contains("expands to more than");
    assertThat(problems("a: &a [*a]")).singleElement().asString().contains("expands to more than");
    assertThat(problems("[".repeat(50_000))).singleElement().asString().contains("nested at most");
    assertThat(problems("#".repeat(YamlDocument.SIZE_LIMIT + 1)))
        .singleElement()
        .asString()
        .contains("longer than");
    assertThat(problems("")).containsExactly("small.yaml: The file is empty.");
    assertThat(problems("just words")).singleElement().asString().contains("not a plan");
  }

  @Test
  void anUnknownNameSuggestsAShippedPlan() {
    assertThatThrownBy(() -> Plans.load("rhode-iland"))
        .hasMessageEndingWith("Did you mean 'rhode-island'?");
  }

  @Test
  void theRulesAreSaidInPlainWords() {
    assertThat(PlainWords.of(Plans.parse("small.yaml", SMALL)))
        .contains(
            new PlainWords.Rule(
                "Modes",
                "modes.all-open",
                "all-open starts by itself when 2 or more among Hôpital Est and West show divert. It clears and refuses divert at every ED. It ends at the next of 08:00."));
  }

  private static List<String> problems(String text) {
    return catchThrowableOfType(InvalidFileException.class, () -> Plans.parse("small.yaml", text))
        .problems()
        .stream()
        .map(Problem::toString)
        .toList();
  }

  @Test
  void aPlanSavedAsWindows1252Loads() {
    String text = SMALL.replace("Hôpital Est", "Hôpital d’Est – § 2");
    assertThat(Plans.parse("small.yaml", text.getBytes(Charset.forName("windows-1252"))))
        .isEqualTo(Plans.parse("small.yaml", text));
  }
}
