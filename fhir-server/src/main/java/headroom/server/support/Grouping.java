package headroom.server.support;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Does the like work of several threads in one go. Nobody waits for company: a thread that finds no
 * group under way starts one at once, and those that come meanwhile form the next. The first of a
 * group does the work on its own thread.
 *
 * @param <T> one thread's item
 * @param <R> what became of it
 */
public final class Grouping<T, R> {
  private final int most;
  private final Duration patience;
  private final Function<T, String> key;
  private final Function<List<T>, Map<String, R>> work;

  private final Deque<Member> waiting = new ArrayDeque<>();
  private boolean underWay;

  private final class Member {
    final T item;
    final Semaphore woken = new Semaphore(0);

    /** Both are set by the group's first, before it wakes this one. */
    @Nullable Map<String, R> results;

    @Nullable Throwable failure;

    Member(T item) {
      this.item = item;
    }
  }

  /**
   * Creates a grouping.
   *
   * @param most the size of the largest group
   * @param patience how long an item waits to get into a group
   * @param key no two items of a group have the same
   * @param work gives the results by key, and none for an item that it passed over
   */
  public Grouping(
      int most,
      Duration patience,
      Function<T, String> key,
      Function<List<T>, Map<String, R>> work) {
    this.most = most;
    this.patience = patience;
    this.key = key;
    this.work = work;
  }

  /**
   * The item's result; empty if it was passed over, or got into no group in time. A failure of the
   * work is thrown to its whole group.
   */
  public Optional<R> run(T item) {
    var me = new Member(item);
    if (mustWait(me) && !Uninterruptibles.tryAcquireUninterruptibly(me.woken, patience)) {
      if (leaves(me)) {
        return Optional.empty();
      }
      me.woken.acquireUninterruptibly();
    }
    if (me.results == null && me.failure == null) {
      lead(me);
    }
    if (me.failure != null) {
      Throwables.throwIfUnchecked(me.failure);
    }
    return Optional.ofNullable(requireNonNull(me.results).get(key.apply(item)));
  }

  private void lead(Member first) {
    List<Member> group = gather(first);
    try {
      Map<String, R> results = work.apply(group.stream().map(member -> member.item).toList());
      group.forEach(member -> member.results = results);
    } catch (RuntimeException | Error failure) {
      group.forEach(member -> member.failure = failure);
    } finally {
      passOn();
      group.forEach(member -> member.woken.release());
    }
  }

  private synchronized boolean mustWait(Member member) {
    if (underWay) {
      waiting.add(member);
      return true;
    }
    underWay = true;
    return false;
  }

  private synchronized boolean leaves(Member member) {
    return waiting.remove(member);
  }

  private synchronized List<Member> gather(Member first) {
    Map<String, Member> group = new LinkedHashMap<>();
    group.put(key.apply(first.item), first);
    for (Iterator<Member> others = waiting.iterator(); others.hasNext() && group.size() < most; ) {
      Member other = others.next();
      if (group.putIfAbsent(key.apply(other.item), other) == null) {
        others.remove();
      }
    }
    return List.copyOf(group.values());
  }

  private synchronized void passOn() {
    Member next = waiting.poll();
    underWay = next != null;
    if (next != null) {
      next.woken.release();
    }
  }
}
