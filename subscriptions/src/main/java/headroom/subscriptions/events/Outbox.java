package headroom.subscriptions.events;

import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.Topic;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Transactions;
import java.util.ArrayList;
import java.util.List;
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
    for (TransactionSynchronization registered :
        TransactionSynchronizationManager.getSynchronizations()) {
      if (registered instanceof Batch batch) {
        batch.add(change);
        return;
      }
    }
    var batch = new Batch();
    batch.add(change);
    TransactionSynchronizationManager.registerSynchronization(batch);
  }

  /** The names under which a subscription could be watching the resource. */
  private static Stream<String> names(Resource resource) {
    return Stream.concat(
        Stream.of(resource.fhirType()), Topic.of(resource).map(Topic::url).stream());
  }

  private final class Batch implements TransactionSynchronization {
    private final List<Resource> versions = new ArrayList<>();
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
      }
      if (versions.isEmpty()) {
        return;
      }
      List<String> watched =
          jdbc.sql("select watched(?)")
              .param(versions.stream().flatMap(Outbox::names).distinct().toArray(String[]::new))
              .query(String.class)
              .list();
      String[] bodies =
          versions.stream()
              .filter(version -> names(version).anyMatch(watched::contains))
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
