package headroom.subscriptions.events;

import headroom.subscriptions.SafeTraces;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that does a job when woken, or else after a while, and outlives the job's failures. */
public final class WorkerLoop {
  private static final Logger log = LoggerFactory.getLogger(WorkerLoop.class);

  /** Keeps a job that is woken often from spinning while the database is away. */
  private static final Duration AFTER_FAILURE = Duration.ofMillis(250);

  /** A job that has not ended by then is waiting for the database, and is interrupted. */
  private static final Duration STOPPING = Duration.ofSeconds(2);

  private final String name;
  private final Duration poll;
  private final Duration rest;
  private final Job job;
  private final Semaphore wakings = new Semaphore(0);
  private volatile @Nullable Thread thread;

  /** One round of the work. */
  @FunctionalInterface
  public interface Job {
    void run() throws Exception;
  }

  public WorkerLoop(String name, Duration poll, Job job) {
    this(name, poll, Duration.ZERO, job);
  }

  /** A loop that rests after each round, however often it is woken. */
  public WorkerLoop(String name, Duration poll, Duration rest, Job job) {
    this.rest = rest;
    this.name = name;
    this.poll = poll;
    this.job = job;
  }

  /** Makes named threads that do not keep the process alive. */
  public static ThreadFactory daemons(String name) {
    return work -> {
      var made = new Thread(work, name);
      made.setDaemon(true);
      return made;
    };
  }

  public void start() {
    Thread started = daemons(name).newThread(this::run);
    thread = started;
    started.start();
  }

  /** Has the job run again after this call. Many calls may lead to one run. */
  public void wake() {
    wakings.release();
  }

  public boolean isRunning() {
    return thread != null;
  }

  /** Lets the present round finish, and starts no other. */
  public void stop() {
    Thread stopping = thread;
    thread = null;
    if (stopping != null) {
      wake();
      try {
        stopping.join(STOPPING.toMillis());
      } catch (InterruptedException hurry) {
        Thread.currentThread().interrupt();
      }
      stopping.interrupt();
    }
  }

  private void run() {
    boolean healthy = true;
    try {
      while (Thread.currentThread().equals(thread)) {
        healthy = round(healthy);
        if (healthy) {
          Thread.sleep(rest.toMillis());
          wakings.tryAcquire(poll.toMillis(), TimeUnit.MILLISECONDS);
          wakings.drainPermits();
        } else {
          Thread.sleep(AFTER_FAILURE.toMillis());
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** Logs only the first of a run of failures, and its end. */
  private boolean round(boolean wasHealthy) {
    try {
      job.run();
      if (!wasHealthy) {
        log.info("{} works again", name);
      }
      return true;
    } catch (Exception | StackOverflowError failure) {
      if (wasHealthy && isRunning()) {
        log.warn("{} failed, and keeps trying: {}", name, SafeTraces.withoutMessages(failure));
      }
      return false;
    }
  }
}
