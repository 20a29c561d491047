package headroom.server.support.tabular;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.server.support.tabular.Table.Options;
import java.math.BigDecimal;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellTest {
  private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

  @ParameterizedTest
  @ValueSource(strings = {"1200", "1,200", "1\u00a0200", "1200.0", "1.2e3", "１２００", "+1200"})
  void countsInAnySpelling(String text) {
    assertThat(cell(text).count()).contains(1200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-999", "-999999", "-999999.0", "N/A", "NOT AVAILABLE", "-"})
  void unknownIsNotZero(String text) {
    assertThat(cell(text).count()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "-1,negative",
    "2.5,whole number",
    "1.200,thousands or a fraction",
    "#DIV/0!,not a number",
    "1e99,not a count"
  })
  void refusesWhatIsNoCount(String text, String message) {
    assertThatThrownBy(() -> cell(text).count())
        .hasMessageContainingAll("row 2, column v", message);
  }

  @Test
  void aCommaMayBeDecimalWhereItIsNotTheSeparator() {
    Row row = table("a;b\n-71,407;1,200\n", Options.NONE).rows().get(0);

    assertThat(row.cell("a").decimal()).contains(new BigDecimal("-71.407"));
    assertThatThrownBy(() -> row.cell("b").count()).hasMessageContaining("thousands or a fraction");
  }

  @Test
  void betweenTabsACommaGroupsThousandsUnlessTheTableShowsOtherwise() {
    Cell alone = table("a\tb\n1,046\t424\n", Options.NONE).rows().get(0).cell("a");
    Cell besideAFraction = table("a\tb\n1,046\t42,4\n", Options.NONE).rows().get(0).cell("a");
    assertThat(alone.count()).contains(1046);
    assertThatThrownBy(() -> alone.amount(true)).hasMessageContaining("thousands or a fraction");
    assertThatThrownBy(besideAFraction::count).hasMessageContaining("thousands or a fraction");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2027-01-13T18:00:00Z",
        "2027-01-13 13:00",
        "2027/1/13 13:00:00.000",
        "1/13/2027 1:00 PM",
        "13.01.2027 13:00",
        "13-Jan-27 13:00",
        "January 13, 2027 at 1:00 pm",
        "46400.5416666667",
        "2027-01-13T23:30:00+0530",
        "2027-01-13 12:00 CST",
        "2027-01-13 18:00 UTC",
        "1799863200"
      })
  void timesInAnySpelling(String text) {
    assertThat(cell(text).instant(NEW_YORK)).isEqualTo("2027-01-13T18:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "01/02/2027,month or the day first",
    "2027-11-07 01:30,-04:00 for the first or -05:00 for the second",
    "2027-03-14 02:30,skipped",
    "2027-02-30,not a day",
    "2027-01-12 25:00,not a time of day",
    "noon,write it like"
  })
  void refusesTimesInDoubt(String text, String message) {
    assertThatThrownBy(() -> cell(text).instant(NEW_YORK)).hasMessageContaining(message);
  }

  @Test
  void dateOrderComesFromOtherRowsOrFromTheUser() {
    Row proven = table("a,b\n01/02/2027,\n13/02/2027,\n", Options.NONE).rows().get(0);
    Row told = table("a,b\n01/02/2027,\n", new Options(null, DateOrder.MDY, null)).rows().get(0);

    assertThat(proven.cell("a").instant(NEW_YORK)).isEqualTo("2027-02-01T05:00:00Z");
    assertThat(told.cell("a").instant(NEW_YORK)).isEqualTo("2027-01-02T05:00:00Z");
  }

  @Test
  void aLocalTimeNeedsAZone() {
    assertThatThrownBy(() -> cell("2027-01-12 13:00").instant(null)).hasMessageContaining("zone");
  }

  private static Cell cell(String text) {
    return table("a,v\nx,\"" + text + "\"\n", Options.NONE).rows().get(0).cell("v");
  }

  private static Table table(String csv, Options options) {
    return Table.read(csv.getBytes(UTF_8), options, "a");
  }
}
