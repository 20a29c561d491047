package headroom.rules.replay;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.rules.replay.LogReplay.Row;
import headroom.rules.replay.LogReplay.Span;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LogReplayTest {
  /** 09:00 in New York. */
  private static final Instant START = Instant.parse("2027-01-12T14:00:00Z");

  @Test
  void guardsThatALogCannotAnswerAreTakenAsMetButRulesStillRefuse() {
    Row refused = row("westerly", "diverting", 20, 30);
    LogReplay.Result result =
        LogReplay.run(
            Plans.shipped("rhode-island"),
            List.of(refused, row("newport", "diverting", 10, 60), row("kent", "diverting", 0, 60)));
    assertThat(result.spans()).containsExactly(new Span("all-accepting-south", at(10), at(7 * 60)));
    assertThat(result.skipped()).extracting(LogReplay.Skipped::row).containsExactly(refused);
  }

  @Test
  void aRowThatEndsAsAnotherStartsDoesNotOverlapIt() {
    assertThat(
            LogReplay.run(
                    Plans.shipped("rhode-island"),
                    List.of(row("newport", "diverting", 10, 60), row("kent", "diverting", 0, 10)))
                .spans())
        .isEmpty();
  }

  @Test
  void aRowInsideAnotherDoesNotEndIt() {
    List<Row> rows =
        List.of(
            row("kent", "diverting", 0, 90),
            row("kent", "diverting", 10, 20),
            row("newport", "diverting", 60, 70));
    assertThat(LogReplay.run(Plans.shipped("rhode-island"), rows).spans())
        .containsExactly(new Span("all-accepting-south", at(60), at(7 * 60)));
  }

  @Test
  void rowsThatFollowWithoutABreakMakeOneSpan() {
    List<Row> rows =
        List.of(row("kent", "internal-disaster", 0, 10), row("kent", "internal-disaster", 10, 20));
    assertThat(LogReplay.run(Plans.shipped("rhode-island"), rows).spans())
        .containsExactly(new Span("disaster-override", at(0), at(20)));
  }

  @Test
  void aProposalIsConfirmedOnlyIfItsModeCanEndByItself() {
    List<Row> ohio =
        Stream.of("grant", "doctors", "riverside").map(id -> row(id, "divert", 0, 60)).toList();
    assertThat(LogReplay.run(Plans.shipped("central-ohio"), ohio).spans())
        .containsExactly(new Span("transport-plan", at(0), at(11 * 60)));
    List<Row> california =
        Stream.of("ca-north", "ca-east", "ca-west")
            .map(id -> row(id, "case-by-case", 0, 60))
            .toList();
    assertThat(LogReplay.run(Plans.shipped("central-california"), california).spans())
        .containsExactly(new Span("forced-open", at(0), at(60)));
  }

  private static Row row(String facility, String status, int start, int end) {
    return new Row(0, facility, status, at(start), at(end));
  }

  private static Instant at(int minutes) {
    return START.plus(Duration.ofMinutes(minutes));
  }
}
