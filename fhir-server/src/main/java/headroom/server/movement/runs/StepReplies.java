package headroom.server.movement.runs;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.RunCommand;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.WarningHeaders;
import headroom.server.fhir.write.Written;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.springframework.stereotype.Component;

/**
 * Takes a step on a run for an operation, and answers with the assignment Task, or with the
 * Encounter of an arrival that was never assigned.
 */
@Component
final class StepReplies {
  private final RunLocks locks;
  private final Reads reads;
  private final Access access;

  StepReplies(RunLocks locks, Reads reads, Access access) {
    this.locks = locks;
    this.reads = reads;
    this.access = access;
  }

  Resource take(IdType id, RequestDetails request, BiFunction<Actor, String, RunCommand> command) {
    return on(id, request, run -> run.take(command));
  }

  /** A step on a record that was merged is taken on the run that stands for it. */
  Resource on(IdType id, RequestDetails request, Consumer<LockedRun> step) {
    Caller caller = Caller.of(request);
    return onExactly(locks.standing(read(id, caller), caller), request, step);
  }

  Resource onExactly(Encounter seen, RequestDetails request, Consumer<LockedRun> step) {
    Written written =
        locks.with(
            seen,
            Caller.of(request),
            UnaryOperator.identity(),
            run -> {
              step.accept(run);
              Optional<Task> assignment = locks.assignment(seen);
              return new Written(
                  assignment.map(Resource.class::cast).orElse(run.encounter()),
                  false,
                  RunLocks.warnings(run, assignment));
            });
    WarningHeaders.add(request, written.warnings());
    return written.resource();
  }

  Encounter read(IdType id, Caller caller) {
    access.require(caller, Action.READ, "Task");
    return (Encounter) reads.read(Encounter.class, id.toVersionless(), caller);
  }
}
