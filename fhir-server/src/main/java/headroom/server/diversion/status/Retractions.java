package headroom.server.diversion.status;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanCodes;
import headroom.rules.engine.Engine;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.values.Words;
import headroom.server.access.Access;
import headroom.server.fhir.write.EditCheck;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.springframework.stereotype.Component;

/**
 * Marks a declaration as entered in error, which is the one change that history allows. The plan
 * then undoes it.
 */
@Component
final class Retractions {

  private final Store store;

  Retractions(Store store) {
    this.store = store;
  }

  Written retract(LockedPlan turn, Observation current, Observation next, Actor actor) {
    EditCheck.requireOnly(current, next, "status");
    if (next.getStatus() == current.getStatus()) {
      return Written.existing(current);
    }
    if (next.getStatus() != ObservationStatus.ENTEREDINERROR
        || current.hasExtension(HandlerResources.CAUSE)) {
      throw new InvalidResourceException(
          "Observation.status",
          "a facility's own declaration can only be marked entered-in-error; for any other change, post a new one");
    }
    if (current.getStatus() == ObservationStatus.PRELIMINARY) {
      throw new InvalidResourceException(
          "Observation.status",
          "this declaration asked for approval; take the request back with $withdraw, or post a new declaration");
    }
    String facility = current.getSubject().getReferenceElement().getIdPart();
    var command = new Command.CancelOutage(actor, facility, current.getIdPart());
    boolean known =
        !(Engine.apply(turn.plan(), turn.state(), command, turn.now()) instanceof Refusal refusal
            && refusal.kind() == Refusal.Kind.UNKNOWN);
    if (!known) {
      requireSpeaker(turn.plan(), declared(turn.plan(), current), facility, actor);
    }
    Written marked =
        Written.existing(store.put(current.copy().setStatus(ObservationStatus.ENTEREDINERROR)));
    return !known
        ? marked
        : DeclarationTranslator.effectOn(facility, turn.run(command))
            .filter(effect -> !effect.rewritten().isEmpty())
            .map(
                effect ->
                    marked.warn(
                        "The status is back to " + effect.rewritten().get(0).status() + "."))
            .orElse(marked);
  }

  /**
   * Checks, for a declaration that the plan does not judge, that the status is the actor's to speak
   * of.
   */
  void requireSpeaker(Plan plan, Status status, String facility, Actor actor) {
    if (!Check.holds(actor, status.by(), facility)) {
      throw Access.refusal(
          "In the plan "
              + plan.id()
              + ", only "
              + Words.any(status.by())
              + " may declare "
              + status.display()
              + ".");
    }
  }

  /** A status that a later version has dropped counts as the normal one. */
  private static Status declared(Plan plan, Observation declaration) {
    return declaration.getValueCodeableConcept().getCoding().stream()
        .filter(coding -> PlanCodes.statuses(plan.id()).equals(coding.getSystem()))
        .flatMap(coding -> Stream.ofNullable(plan.statuses().get(coding.getCode())))
        .findFirst()
        .orElseGet(plan::normalStatus);
  }
}
