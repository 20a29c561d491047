package headroom.server.diversion.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportPeriodTest {
  private static final ZoneId ZONE = ZoneId.of("America/New_York");
  private static final Instant NOW = Instant.parse("2027-03-21T02:00:00Z");

  @ParameterizedTest
  @CsvSource({
    ", , 2027-02-19T05:00:00Z, 2027-03-21T04:00:00Z",
    "2026, 2026, 2026-01-01T05:00:00Z, 2027-01-01T05:00:00Z",
    "2027-03, 2027-03, 2027-03-01T05:00:00Z, 2027-04-01T04:00:00Z",
    "2027-03-14, 2027-03-14, 2027-03-14T05:00:00Z, 2027-03-15T04:00:00Z",
    "2027-01-12T13:00, 2027-01-12T19:00:00Z, 2027-01-12T18:00:00Z, 2027-01-12T19:00:00Z",
    "2027-01-12T13:00:00 01:00, 2027-01-12T13:00:00-05:00, 2027-01-12T12:00:00Z, 2027-01-12T18:00:00Z",
    "2027-01-12 13:00, 2027-01-12, 2027-01-12T18:00:00Z, 2027-01-13T05:00:00Z"
  })
  void readsOnThePlansCalendar(String start, String end, Instant from, Instant until) {
    assertThat(ReportPeriod.parse(start, end, ZONE, NOW)).isEqualTo(new ReportPeriod(from, until));
  }

  @ParameterizedTest
  @CsvSource({
    "01/02/2027, , start: write",
    ", 2027-02-30, end: '2027-02-30' is not on the calendar",
    "2027-02-02, 2027-02-01, start: must be before",
    "2026-11-01T01:30, , clocks change",
    "2027-03-14T02:30, , clocks change"
  })
  void namesWhatIsWrong(String start, String end, String message) {
    assertThatThrownBy(() -> ReportPeriod.parse(start, end, ZONE, NOW))
        .hasMessageContaining(message);
  }
}
