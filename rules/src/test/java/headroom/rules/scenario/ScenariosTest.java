package headroom.rules.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.rules.yaml.InvalidFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The runner must fail when it should, and say why. */
class ScenariosTest {
  private static final String DIVERT = "declare: {facility: grant, status: divert}";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          expect: {declared: {grant: open}}                        | grant declared: open       | grant declared: divert
          expect: {effective: {grant: open}}                       | grant effective: open      | grant effective: diverting
          expect: {modes: {transport-plan: active}}                | modes: {transport-plan=active} | modes: {}
          expect: {overdue: {grant: true}}                         | grant overdue: true        | grant overdue: false
          expect: {counts: {grant: 1}}                             | grant counts: 1            | grant counts: 0
          expect: {due: {grant: {status-update: none}}}            | grant status-update due: none | grant status-update due: 2027-01-12T17:00-05:00
          expect: {advice: {facility: grant, is: accept}}          | advice for grant: accept   | advice for grant: divert
          expect: {assignment: {destination: grant}}               | assignment destination: grant | assignment destination: osu-east
          expect: {assignment: {directives: [hurry]}}              | assignment directives: [hurry] | assignment directives: []
          expect: {missions: {a: {state: waiting}}}                | mission a                  | there is none
          expect: {units: {a: available}}                          | unit a: available          | unit a: none
          expect: {notices: {to: ems}}                             | 1 notice                   | 0 notices
          expect: {approvals: [medical-director]}                  | approvals: [medical-director] | approvals: []
          declare: {facility: grnt, status: open}                  | the step is accepted       | refused: Plan central-ohio has no facility 'grnt'. Did you mean 'grant'?
          {declare: {facility: grant, status: open}, refused: true} | the step is refused       | it was accepted
          {end-mode: mass-casualty, refused: true, because: rain}  | a refusal that says 'rain' | refused: Mass-casualty
          at: 2027-01-12T08:00                                     | a time up to               | 2027-01-12T08:00-05:00
          """)
  void aFailureGivesTheStepWhatWasExpectedAndWhatWasFound(
      String step, String expected, String found) throws IOException {
    assertThat(read(DIVERT, "assign: {near: grant}", step).get(0).run().orElseThrow())
        .contains("test.yaml:8: step 3: " + step, "expected: " + expected, "found:    " + found);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          declrae: {facility: grant}                    | Unknown key 'declrae'. Did you mean 'declare'?
          declare: {facility: grant, state: open}       | Unknown key 'state'.
          expect: {efective: {grant: open}}             | Unknown key 'efective'. Did you mean 'effective'?
          expect: {counts: {grnt: 0}}                   | Unknown facility 'grnt'. Did you mean 'grant'?
          expect: {assignment: {ed: grant}}             | Unknown key 'ed'.
          expect: {}                                    | 'expect' is missing.
          at: noon                                      | 'at' cannot be 'noon'.
          {start-mode: a, end-mode: b}                  | A step does one thing, not start-mode and end-mode.
          """)
  void aMistakeInTheFileIsNamedWithItsLine(String step, String problem) {
    assertThatThrownBy(() -> read(step))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("test.yaml:6: " + problem);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2027-01-12T17:00",
        "2027-01-12 17:00:00",
        "2027-01-12T22:00Z",
        "2027-01-12T16:00 -06:00"
      })
  void aTimeMayHaveSecondsAndAnOffset(String time) throws IOException {
    assertThat(read("expect: {due: {grant: {status-update: " + time + "}}}").get(0).run())
        .isEmpty();
  }

  private List<Scenario> read(String... steps) throws IOException {
    String head =
        "plan: central-ohio\nscenarios:\n  - name: Test\n    start: 2027-01-12T09:00\n    steps:\n      - ";
    return Scenarios.read(
        Files.writeString(
            folder.resolve("test.yaml"), head + String.join("\n      - ", steps) + "\n"));
  }
}
