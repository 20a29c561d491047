package headroom.server.cli.demo;

import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.handlers.HandlerResources;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hl7.fhir.r4.model.Observation;

/** Notices where a person is trying the demo, so that the simulation does not undo their work. */
final class VisitorWatch implements ChangeListener {

  /** Long enough to try a change and look at it from every page. */
  private static final Duration LEFT_ALONE = Duration.ofMinutes(20);

  private final Map<String, Instant> lastSeen = new ConcurrentHashMap<>();

  @Override
  public void changed(ResourceChange change) {
    if (change.resource() instanceof Observation observation
        && !observation.hasExtension(HandlerResources.CAUSE)
        && !(observation.hasMethod()
            && SampleActors.SIMULATED.equals(observation.getMethod().getText()))) {
      lastSeen.put(observation.getSubject().getReferenceElement().getIdPart(), Instant.now());
    }
  }

  void forget() {
    lastSeen.clear();
  }

  boolean areAt(String facility) {
    return lastSeen.getOrDefault(facility, Instant.EPOCH).plus(LEFT_ALONE).isAfter(Instant.now());
  }
}
