package headroom.rules.audit;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.rules.scenario.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlanAuditTest {
  private static final String TWO_EDS =
      """
      plan: two
      title: Two
      zone: America/Denver
      facilities:
        near: {name: Near, position: [39.0, -105.0], can: [pci, inpatient]}
        far: {name: Far, position: [39.5, -105.0], can: [inpatient]}
      statuses:
        open: {effective: open}
        closed: {effective: closed}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("headroom.rules.PlanFiles#all")
  void everyPlanInTheTreePassesAndEachFindingIsShownByItsScenario(Path file) throws IOException {
    AuditReport report = PlanAudit.of(Plans.load(file.toString()));
    assertThat(report.findings()).noneMatch(AuditReport.Finding::unsafe);
    assertThat(report.drives())
        .filteredOn(row -> row.patient().equals("adult with cardiac arrest"))
        .singleElement()
        .matches(row -> row.detour().minutes() <= 1);
    assertShown(report, file);
  }

  @Test
  void aRouteToAnUnfitEdFailsUntilThePlanAcceptsIt() throws IOException {
    String text =
        TWO_EDS + "destinations: {routes: {heart: {for: {needs: [stemi]}, go-to: far}}}\n";
    AuditReport report = PlanAudit.of(Plans.parse("two.yaml", text));
    assertThat(report.passes()).isFalse();
    assertThat(report.findings().get(0).words())
        .isEqualTo(
            "UNSAFE: An adult with STEMI can be sent to Far, which is not fit for them, while Near is open and 0 minutes away. [unfit-stemi]");
    assertShown(report, Files.writeString(folder.resolve("two.yaml"), text));
    assertThat(
            PlanAudit.of(
                    Plans.parse("two.yaml", text + "accepted-findings: {unfit-stemi: A trial}"))
                .passes())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"'', false", "', within: 15m', true"})
  void anArrestMayBeRoutedOnlyFifteenMinutesFurther(String limit, boolean passes) {
    AuditReport report =
        PlanAudit.of(
            Plans.parse(
                "two.yaml",
                TWO_EDS
                    + "destinations: {routes: {ecmo: {for: {needs: [cardiac-arrest]}, go-to: far"
                    + limit
                    + "}}}"));
    assertThat(report.passes()).isEqualTo(passes);
  }

  @Test
  void itNamesUnmarkedNeedsAndWhoCanBeLeftWithoutADestination() {
    assertThat(PlanAudit.of(Plans.parse("two.yaml", TWO_EDS)).findings())
        .extracting(AuditReport.Finding::id)
        .contains("unmarked-stroke", "no-centre-stemi", "no-destination", "held-transfer")
        .doesNotContain("unmarked-stemi");
  }

  private void assertShown(AuditReport report, Path plan) throws IOException {
    assertThat(
            Scenarios.read(
                Files.writeString(folder.resolve("found.yaml"), report.scenarios(plan.toString()))))
        .hasSizeGreaterThan(report.findings().size())
        .allSatisfy(scenario -> assertThat(scenario.run()).isEmpty());
  }
}
