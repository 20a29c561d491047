package headroom.server.movement.runs;

import headroom.profiles.PlanMark;
import headroom.profiles.run.Stay;
import headroom.rules.engine.core.state.RunEntry;
import headroom.server.diversion.plans.ResendDetector;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.runs.AssignmentTasks;
import java.time.Instant;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Finds the crew's and the ED's records of one patient by their run number, so that they count
 * once.
 */
@Component
final class TwiceRecorded {
  private final ResendDetector resends;
  private final Store store;

  TwiceRecorded(ResendDetector resends, Store store) {
    this.resends = resends;
    this.store = store;
  }

  /**
   * To be called when a run has been opened or has arrived. It shows the caller nothing of the
   * other record. A number without a system matches none, since agencies count alike.
   */
  void reconcile(LockedRun run) {
    Encounter own = run.encounter();
    if (!own.hasIdentifier() || !own.getIdentifier().stream().allMatch(Identifier::hasSystem)) {
      return;
    }
    for (Encounter other :
        resends.all(Encounter.class, PlanMark.of(own).orElseThrow(), own.getIdentifier())) {
      if (other.getIdPart().equals(own.getIdPart())
          || !LockedRun.stands(other)
          || !LockedRun.stands(own)) {
        continue;
      }
      String here = reached(own, run.now());
      String there = reached(other, run.now());
      if (there != null && isUnassigned(other) && there.equals(here)) {
        run.merge(other);
      } else if (there != null
          && isUnassigned(other)
          && own.getStatus() == Encounter.EncounterStatus.INPROGRESS) {
        run.noteArrival(own, there);
      } else if (here != null
          && isUnassigned(own)
          && other.getStatus() == Encounter.EncounterStatus.INPROGRESS) {
        run.noteArrival(other, here);
      }
    }
  }

  /** The ED that a run reached, unless that was too long ago to be the same patient's journey. */
  private static @Nullable String reached(Encounter run, Instant now) {
    return Stay.stored(run)
        .filter(stay -> stay.arrived() != null && stay.arrived().plus(RunEntry.LAPSE).isAfter(now))
        .map(Stay::facility)
        .orElse(null);
  }

  private boolean isUnassigned(Encounter run) {
    return store.read(Task.class, run.getIdPart() + AssignmentTasks.SUFFIX).isEmpty();
  }
}
