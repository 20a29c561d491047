package headroom.server.capacity.imports;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TotalsRowsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total",
        "TOTALS:",
        "Grand Total",
        "Sub-total",
        "Region 1 total",
        "Total (12 hospitals)",
        "Total - North",
        "Total for Kent County",
        "All",
        "(All)",
        "All Hospitals",
        "All reporting facilities",
        "STATEWIDE",
        "State-wide",
        "Sum"
      })
  void labels(String text) {
    assertThat(TotalsRows.isLabel(text)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "All Saints Hospital",
        "All Children's",
        "Total Care Medical Center",
        "total-care",
        "Summit",
        "Overlake",
        "State Hospital"
      })
  void hospitals(String text) {
    assertThat(TotalsRows.isLabel(text)).isFalse();
  }
}
