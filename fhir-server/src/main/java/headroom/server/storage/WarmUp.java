package headroom.server.storage;

import headroom.subscriptions.SafeTraces;
import headroom.subscriptions.Store;
import headroom.terminology.EdStatus;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Makes one write and rolls it back, just after the start. HAPI's first write makes beans and
 * compiles queries, which the first ambulance should not have to wait for.
 */
@Component
final class WarmUp {
  private static final Logger log = LoggerFactory.getLogger(WarmUp.class);

  private final Store store;
  private final TransactionTemplate transaction;

  WarmUp(Store store, PlatformTransactionManager manager) {
    this.store = store;
    this.transaction = new TransactionTemplate(manager);
  }

  @EventListener(ApplicationReadyEvent.class)
  void begin() {
    var thread = new Thread(this::rehearse, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private void rehearse() {
    try {
      transaction.executeWithoutResult(
          status -> {
            status.setRollbackOnly();
            Location place = store.create(new Location().setName("Warm-up"));
            store.put(place.setName("Warm-up, updated"));
            store.create(
                new Observation()
                    .setStatus(Observation.ObservationStatus.FINAL)
                    .setValue(EdStatus.OPEN.concept())
                    .setSubject(new Reference("Location/" + place.getIdPart())));
          });
    } catch (RuntimeException e) {
      // As when the server is stopped at once. The first real write then does the loading.
      log.debug("The warm-up was cut short: {}", SafeTraces.withoutMessages(e));
    }
  }
}
