package headroom.subscriptions.events;

import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.Topic;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Transactions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Subscription;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Logs the watched changes of a transaction, inside it. They go in with one insert just before the
 * commit, while the transaction holds all its locks, so changes that waited for each other get ids
 * in the order in which they commit.
 */
public final class Outbox implements ChangeListener {
  private final JdbcClient jdbc;
  private final Transactions transactions;
  private final CommitSignals commits;

  public Outbox(JdbcClient jdbc, Transactions transactions, CommitSignals commits) {
    this.jdbc = jdbc;
    this.transactions = transactions;
    this.commits = commits;
  }

  @Override
  public void changed(ResourceChange change) {
    batch().add(change);
  }

  /**
   * Takes the answer that this transaction has had from the SQL function {@code watched}, along
   * with another statement. Its lock keeps that true until the commit, so it need not be asked for
   * again.
   */
  public void told(List<String> asked, List<String> watched) {
    Batch batch = batch();
    asked.forEach(name -> batch.isWatched.put(name, watched.contains(name)));
  }

  private Batch batch() {
    for (TransactionSynchronization registered :
        TransactionSynchronizationManager.getSynchronizations()) {
      if (registered instanceof Batch batch) {
        return batch;
      }
    }
    var batch = new Batch();
    TransactionSynchronizationManager.registerSynchronization(batch);
    return batch;
  }

  /** The names under which a subscription could be watching the resource. */
  private static Stream<String> names(Resource resource) {
    return Stream.concat(
        Stream.of(resource.fhirType()), Topic.of(resource).map(Topic::url).stream());
  }

  private final class Batch implements TransactionSynchronization {
    private final List<Resource> versions = new ArrayList<>();
    private final Map<String, Boolean> isWatched = new HashMap<>();
    private boolean subscriptionChanged;
    private boolean logged;
    private boolean closing;

    void add(ResourceChange change) {
      Resource resource = change.resource();
      subscriptionChanged |= resource instanceof Subscription;
      if (change.kind() != ResourceChange.Kind.DELETED
          && Interest.WATCHABLE.contains(resource.fhirType())) {
        // The writer may go on to change its object into the next version.
        versions.add(resource.copy());
      }
      if (closing) {
        write();
      }
    }

    @Override
    public void beforeCommit(boolean readOnly) {
      closing = true;
      write();
    }

    @Override
    public void afterCommit() {
      commits.announce(logged || subscriptionChanged);
    }

    private void write() {
      if (subscriptionChanged) {
        transactions.lock("watched");
        isWatched.clear();
      }
      if (versions.isEmpty()) {
        return;
      }
      List<String> unasked =
          versions.stream()
              .flatMap(Outbox::names)
              .distinct()
              .filter(name -> !isWatched.containsKey(name))
              .toList();
      if (!unasked.isEmpty()) {
        List<String> watched =
            jdbc.sql("select watched(?)")
                .param(unasked.toArray(String[]::new))
                .query(String.class)
                .list();
        unasked.forEach(name -> isWatched.put(name, watched.contains(name)));
      }
      String[] bodies =
          versions.stream()
              .filter(
                  version -> names(version).anyMatch(name -> isWatched.getOrDefault(name, false)))
              .map(Event::encode)
              .toArray(String[]::new);
      versions.clear();
      if (bodies.length > 0) {
        jdbc.sql("insert into event_outbox (resource) select unnest(?::text[])")
            .param(bodies)
            .update();
        logged = true;
      }
    }
  }
}
