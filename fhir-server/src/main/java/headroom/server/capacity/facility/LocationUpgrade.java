package headroom.server.capacity.facility;

import headroom.server.storage.Reindexer;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PartDirectory;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import java.util.Objects;
import org.hl7.fhir.r4.model.Location;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Sorts and indexes, once and before the first request, the Locations that a migration has listed
 * for it.
 */
@Component
final class LocationUpgrade implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(LocationUpgrade.class);

  private final JdbcClient jdbc;
  private final Store store;
  private final FacilityDirectory facilities;
  private final PartOfLinks links;
  private final Reindexer index;
  private final Transactions transactions;
  private volatile boolean started;

  LocationUpgrade(
      JdbcClient jdbc,
      Store store,
      FacilityDirectory facilities,
      PartOfLinks links,
      Reindexer index,
      Transactions transactions) {
    this.jdbc = jdbc;
    this.store = store;
    this.facilities = facilities;
    this.links = links;
    this.index = index;
    this.transactions = transactions;
  }

  @Override
  public void start() {
    for (String id :
        jdbc.sql("select id from location_to_sort order by id").query(String.class).list()) {
      transactions.execute(() -> sort(Objects.requireNonNull(id)));
    }
    started = true;
  }

  /**
   * Deleting the row claims it among nodes that start together. What lies around a Location goes
   * first.
   */
  private void sort(String id) {
    if (jdbc.sql("delete from location_to_sort where id = ?").param(id).update() == 0) {
      return;
    }
    Location location = store.read(Location.class, id).orElseThrow();
    String sent = location.getPartOf().getReference();
    if (links.link(location)) {
      PartDirectory.parentOf(location).ifPresent(this::sort);
    } else {
      links.unlink(location);
    }
    if (Objects.equals(sent, location.getPartOf().getReference())) {
      index.reindex("Location", id);
      facilities.changed(new ResourceChange(ResourceChange.Kind.UPDATED, location));
    } else {
      store.put(location);
    }
    facilities
        .parts()
        .find(id)
        .ifPresent(
            part ->
                LOG.info(
                    "Location/{} is no longer counted as a facility: it is {}.",
                    id,
                    part.facility() == null
                        ? "no hospital, and part of none"
                        : "part of Location/" + part.facility()));
  }

  /** Ahead of the plans, which write their facilities' Locations. */
  @Override
  public int getPhase() {
    return -1;
  }

  @Override
  public void stop() {
    started = false;
  }

  @Override
  public boolean isRunning() {
    return started;
  }
}
