package headroom.server.capacity.inbox;

import headroom.subscriptions.Transactions;
import headroom.subscriptions.events.WorkerLoop;
import java.time.Duration;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Announces senders that have gone quiet. It runs on every node and touches no file, so a share
 * that hangs, or the loss of the node that watches it, is announced too.
 */
@Component
final class SilenceWatcher implements SmartLifecycle {
  /** The shortest silence that can be set is a minute. */
  private static final Duration EVERY = Duration.ofSeconds(10);

  /** One notice can be missed, and each day's staff should hear of it. */
  private static final Duration REMINDER = Duration.ofDays(1);

  private final FileSenders senders;
  private final SenderNotices notices;
  private final Transactions transactions;
  private final WorkerLoop loop;

  SilenceWatcher(FileSenders senders, SenderNotices notices, Transactions transactions) {
    this.senders = senders;
    this.notices = notices;
    this.transactions = transactions;
    loop = new WorkerLoop("quiet senders", EVERY, this::check);
  }

  void check() {
    senders.all().stream()
        .filter(SilenceWatcher::isDue)
        .map(state -> state.sender().id())
        .forEach(
            id ->
                transactions.execute(
                    () ->
                        senders
                            .lock(id)
                            .filter(SilenceWatcher::isDue)
                            .ifPresent(
                                state -> {
                                  notices.quiet(state);
                                  senders.announced(id);
                                })));
  }

  private static boolean isDue(SenderState state) {
    return state.isQuiet()
        && (state.announcedAt() == null
            || !state.announcedAt().plus(REMINDER).isAfter(state.now()));
  }

  @Override
  public void start() {
    loop.start();
  }

  @Override
  public void stop() {
    loop.stop();
  }

  @Override
  public boolean isRunning() {
    return loop.isRunning();
  }
}
