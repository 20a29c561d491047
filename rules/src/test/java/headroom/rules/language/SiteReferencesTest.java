package headroom.rules.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteReferencesTest {
  private static final Position HERE = new Position(39.08, -108.56);
  private static final List<RegisteredSite> REGISTER =
      List.of(
          site("ccn-060001", "St. \"Mary\": #1\\", HERE, "060001"),
          site("east", "East", HERE, "060002"),
          site("east-annex", "Annex", HERE, "060002"),
          site("nowhere", "Nowhere", null, "060003"));
  private static final String PLAN =
      "{plan: p, title: P, zone: UTC, facilities: {%s}, groups: {g: {members: [%s]}}, statuses: {open: {title: Open, effective: open}}}";

  private static RegisteredSite site(
      String id, String name, @Nullable Position position, String ccn) {
    return new RegisteredSite(
        id,
        name,
        true,
        position,
        "Town",
        "Mesa",
        "CO",
        Map.of("ccn", ccn),
        List.of("pci"),
        List.of("inpatient"),
        null);
  }

  private static Plan plan(String facilities) {
    return Plans.parse(
        "p.yaml", PLAN.formatted(facilities, facilities.replaceFirst(":.*", "")), () -> REGISTER);
  }

  @Test
  void whatIsLookedUpIsKeptInTheText() {
    Plan plan = plan("mary: {ccn: '060001'}, east: {can: [burn], name: Ours}");
    assertThat(Plans.parse("stored", plan.text())).isEqualTo(plan);
    assertThat(plan.facility("ccn-060001"))
        .extracting(Facility::name, Facility::position, Facility::groups, Facility::assumed)
        .containsExactly(REGISTER.get(0).name(), HERE, List.of("g"), List.of("inpatient"));
    assertThat(plan.facility("east"))
        .extracting(Facility::name, Facility::capabilities)
        .containsExactly("Ours", List.of("emergency", "burn"));
    assertThat(Plans.underOwnKeys(plan).facilities()).containsOnlyKeys("mary", "east");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: {}|no registered facility has the id 'a'",
        "a: {ccn: '060002'}|could be east or east-annex",
        "east: {ccn: '060001'}|has the ccn '060002'",
        "nowhere: {}|has no position",
        "a: {id: east}, east: {}|has the id east",
        "a: {id: x/y, name: A, position: [1, 1]}|'id' cannot be",
        "a: {nmae: A, position: [1, 1]}|Did you mean 'name'?"
      })
  void aDoubtfulReferenceIsRefused(String facilities, String message) {
    assertThatThrownBy(() -> plan(facilities)).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: {name: A, position: [1, 1], ccn: '060001'}|ccn-060001",
        "a: {name: The East Hospital, position: [39.081, -108.56]}|east",
        "a: {name: NOWHERE, state: CO, position: [1, 1]}|nowhere",
        "a: {name: East, position: [39.2, -108.56]}|''",
        "a: {name: East, position: [39.08, -108.56], ccn: '060009'}|''",
        "east: {name: East, position: [39.08, -108.56]}|''"
      })
  void aLikelyDuplicateIsNamed(String facilities, String duplicate) {
    assertThat(
            SiteWarnings.of(plan(facilities), REGISTER).stream()
                .map(warning -> warning.replaceFirst(".*registered facility (\\S+).*", "$1"))
                .collect(Collectors.joining()))
        .isEqualTo(duplicate);
  }

  @Test
  void aStarterHoldsThePlacedFacilitiesUnderTheirIds() {
    Plan plan =
        new StarterPlan(
                "p", "A: plan", ZoneId.of("America/Denver"), List.of("co"), List.of("Mesa County"))
            .of(REGISTER);
    assertThat(plan.facilities()).containsOnlyKeys("ccn-060001", "east", "east-annex");
    assertThat(plan.facility("east").capabilities()).contains("pci");
    assertThat(plan.text()).contains("  st-mary-1:", "# nowhere: # It has no position");
  }
}
