package headroom.server.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import headroom.profiles.subscription.Topic;
import headroom.subscriptions.Transactions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class CommitOrderTest extends DeliveryFixture {
  private final Transactions transactions = server.bean(Transactions.class);
  private final ExecutorService writers = Executors.newFixedThreadPool(4);
  private final CompletableFuture<Void> mayCommit = new CompletableFuture<>();

  @AfterEach
  void release() {
    mayCommit.complete(null);
    writers.shutdown();
  }

  /** Writes a notice, and holds its transaction after the event has got its id in the outbox. */
  private CompletableFuture<Void> announceSlowly(String text) throws Exception {
    var logged = new CompletableFuture<Void>();
    var write =
        CompletableFuture.runAsync(
            () ->
                transactions.execute(
                    () -> {
                      announce(text);
                      TransactionSynchronizationManager.registerSynchronization(
                          new TransactionSynchronization() {
                            @Override
                            public void beforeCommit(boolean readOnly) {
                              logged.complete(null);
                              mayCommit.join();
                            }
                          });
                    }),
            writers);
    logged.get(30, SECONDS);
    return write;
  }

  @Test
  void aChangeWithALowerIdThatCommitsLaterIsNotSkipped() throws Exception {
    String id = subscribe(to(Topic.NOTICE));
    CompletableFuture<Void> slow = announceSlowly("slow");

    announce("quick");
    assertThat(hook.next().heard().texts()).containsExactly("quick");
    mayCommit.complete(null);
    slow.join();

    Heard second = hook.next().heard();
    assertThat(second.texts()).containsExactly("slow");
    assertThat(second.numbers()).containsExactly(2L);
    assertThat(
            jdbc.sql("select number from subscription_event where subscription = ? order by event")
                .param(id)
                .query(Long.class)
                .list())
        .as("numbers in the order of the ids")
        .containsExactly(2L, 1L);
  }

  @Test
  void aWriteThatFoundNoSubscriberCommitsBeforeANewOneIsAcknowledged() throws Exception {
    CompletableFuture<Void> slow = announceSlowly("slow");

    var subscribing =
        CompletableFuture.supplyAsync(
            () -> exchange.post("Subscription", to(Topic.NOTICE)), writers);
    await()
        .until(
            () ->
                jdbc.sql(
                        "select exists (select from pg_locks where locktype = 'advisory' and not granted)")
                    .query(Boolean.class)
                    .single());
    assertThat(subscribing).isNotDone();
    mayCommit.complete(null);

    slow.join();
    subscribing.join().expect(201);
  }

  @Test
  void aRolledBackChangeTakesNoNumber() {
    String id = subscribe(to(Topic.NOTICE));

    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                transactions.execute(
                    () -> {
                      announce("rolled back");
                      throw new IllegalStateException();
                    }));
    announce("committed");

    assertThat(events(id, "").numbers()).containsExactly(1L);
    assertThat(events(id, "").texts()).containsExactly("committed");
  }

  @Test
  void concurrentWritersAreEachHeardOnceAndInTheirOrder() {
    subscribe(with(to(Topic.NOTICE), "max-count", 7));
    List<String> names = List.of("a", "b", "c", "d");

    names.stream()
        .map(
            name ->
                CompletableFuture.runAsync(
                    () -> IntStream.range(10, 40).forEach(each -> announce(name + each)), writers))
        .toList()
        .forEach(CompletableFuture::join);
    drain();

    List<Heard> heard = hook.sofar().stream().map(Hook.Request::heard).toList();
    assertThat(heard)
        .flatExtracting(Heard::numbers)
        .isEqualTo(LongStream.rangeClosed(1, 120).boxed().toList());
    for (String name : names) {
      assertThat(
              heard.stream()
                  .flatMap(each -> each.texts().stream())
                  .filter(text -> text.startsWith(name))
                  .toList())
          .hasSize(30)
          .doesNotHaveDuplicates()
          .isSorted();
    }
  }
}
