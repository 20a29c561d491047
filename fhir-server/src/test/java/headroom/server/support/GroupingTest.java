package headroom.server.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class GroupingTest {
  private final List<List<String>> groups = new CopyOnWriteArrayList<>();
  private final Semaphore firstMayEnd = new Semaphore(0);

  /** An item's key is its first letter. The work passes over {@code x}, and fails on {@code !}. */
  private Grouping<String, String> grouping(Duration patience) {
    return new Grouping<>(
        3,
        patience,
        item -> item.substring(0, 1),
        items -> {
          groups.add(items);
          if (groups.size() == 1) {
            firstMayEnd.acquireUninterruptibly();
          }
          if (items.contains("!")) {
            throw new IllegalStateException("The work failed");
          }
          return items.stream()
              .filter(item -> !item.equals("x"))
              .collect(Collectors.toMap(item -> item.substring(0, 1), item -> item + " done"));
        });
  }

  /** Starts each item once the one before it is waiting. */
  private static List<FutureTask<Optional<String>>> start(
      Grouping<String, String> grouping, String... items) {
    List<FutureTask<Optional<String>>> results = new ArrayList<>();
    for (String item : items) {
      var result = new FutureTask<>(() -> grouping.run(item));
      var thread = new Thread(result);
      thread.start();
      await()
          .pollInterval(Duration.ofMillis(2))
          .until(
              () ->
                  thread.getState() != Thread.State.RUNNABLE
                      && thread.getState() != Thread.State.BLOCKED);
      results.add(result);
    }
    return results;
  }

  @Test
  void thoseThatComeMeanwhileGoTogetherInTheirOrderWithNoKeyTwice() {
    var results = start(grouping(Duration.ofMinutes(1)), "a", "b1", "b2", "x", "c", "d");
    firstMayEnd.release();

    assertThat(results)
        .map(result -> result.get().orElse("passed over"))
        .containsExactly("a done", "b1 done", "b2 done", "passed over", "c done", "d done");
    assertThat(groups).containsExactly(List.of("a"), List.of("b1", "x", "c"), List.of("b2", "d"));
  }

  @Test
  void aFailureReachesItsWholeGroupAndNoOther() throws Exception {
    var results = start(grouping(Duration.ofMinutes(1)), "a", "b", "!", "c", "d");
    firstMayEnd.release();

    assertThat(results.subList(1, 4))
        .allSatisfy(
            result -> assertThatThrownBy(result::get).hasRootCauseMessage("The work failed"));
    assertThat(results.get(0).get()).contains("a done");
    assertThat(results.get(4).get()).contains("d done");
  }

  @Test
  void anItemBehindAStuckGroupLeavesAndIsNeverWorkedOn() throws Exception {
    Grouping<String, String> grouping = grouping(Duration.ofMillis(1));
    var stuck = start(grouping, "a").get(0);
    await().until(() -> groups.size() == 1);

    assertThat(grouping.run("b")).isEmpty();
    firstMayEnd.release();
    assertThat(stuck.get()).contains("a done");
    assertThat(grouping.run("c")).contains("c done");
    assertThat(groups).containsExactly(List.of("a"), List.of("c"));
  }
}
