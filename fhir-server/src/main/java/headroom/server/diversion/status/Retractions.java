package headroom.server.diversion.status;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanCodes;
import headroom.profiles.facility.StatusExtension;
import headroom.profiles.status.DeclarationStanding;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.Engine;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.server.fhir.write.EditCheck;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.StatusHandler;
import headroom.subscriptions.handlers.StatusHistory;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Marks a declaration as entered in error, which is the one change that history allows. If it is
 * the standing one, the status before it is declared again. Modes that it set off run their course.
 */
@Component
final class Retractions {
  /** More mistakes in a row than this, and the plan's normal status is the safer guess. */
  private static final int LOOK_BACK = 20;

  private final Store store;
  private final StatusHistory history;

  Retractions(Store store, StatusHistory history) {
    this.store = store;
    this.history = history;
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
    Observation marked = store.put(current.copy().setStatus(ObservationStatus.ENTEREDINERROR));
    String facility = marked.getSubject().getReferenceElement().getIdPart();
    if (DeclarationStanding.PLANNED.marks(marked)) {
      return takeBack(turn, facility, marked, actor);
    }
    String service = StatusDeclaration.read(marked).service();
    List<Observation> latest =
        history.latest(facility, service, LOOK_BACK).stream().map(this::original).toList();
    if (latest.isEmpty() || !latest.get(0).getIdPart().equals(marked.getIdPart())) {
      return takeBack(turn, facility, marked, actor);
    }
    Status now =
        latest.stream()
            .filter(earlier -> earlier.getStatus() != ObservationStatus.ENTEREDINERROR)
            .findFirst()
            .flatMap(
                earlier ->
                    stillStanding(turn, earlier)
                        .flatMap(declaration -> restore(turn, declaration, earlier, marked, actor)))
            .or(() -> restore(turn, normal(turn.plan(), service), null, marked, actor))
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "Observation.status",
                        "the plan allows no earlier status now; post a new declaration instead"));
    return Written.existing(marked).warn("The status is back to " + now.code() + ".");
  }

  /** Ends whatever is left of a declaration that is planned, or that a rule has since acted on. */
  private static Written takeBack(
      LockedPlan turn, String facility, Observation marked, Actor actor) {
    var command = new Command.CancelOutage(actor, facility, marked.getIdPart());
    Outcome outcome = Engine.apply(turn.plan(), turn.state(), command, turn.now());
    if (!(outcome instanceof Refusal refusal && refusal.kind() == Refusal.Kind.UNKNOWN)) {
      turn.run(command);
    }
    return Written.existing(marked);
  }

  /** A status that was restored stands or falls with the declaration that it repeats. */
  private Observation original(String id) {
    Observation observation = store.read(Observation.class, id).orElseThrow();
    return observation.hasExtension(HandlerResources.CAUSE) && observation.hasDerivedFrom()
        ? original(observation.getDerivedFromFirstRep().getReferenceElement().getIdPart())
        : observation;
  }

  /** What an earlier Observation declared, unless that would have ended by now. */
  private static Optional<StatusDeclaration> stillStanding(
      LockedPlan turn, Observation observation) {
    StatusDeclaration earlier = StatusDeclaration.read(observation);
    String own = PlanCodes.statuses(turn.plan().id());
    return earlier.status().stream()
        .filter(
            coding ->
                own.equals(coding.getSystem())
                    && turn.plan().statuses().containsKey(coding.getCode()))
        .findFirst()
        .map(
            coding ->
                new StatusDeclaration(
                    List.of(coding),
                    earlier.service(),
                    earlier.reason(),
                    earlier.authorizedBy(),
                    earlier.affects(),
                    null,
                    null,
                    end(turn.plan().status(coding.getCode()), earlier, observation)))
        .filter(found -> found.end() == null || found.end().isAfter(turn.now()));
  }

  /** Declaring a status again must not give it more time than it had. */
  private static @Nullable Instant end(
      Status status, StatusDeclaration declaration, Observation observation) {
    Instant declaredAt = observation.getIssued().toInstant();
    return Stream.concat(
            Stream.of(status.limits().expiresAfter(), status.limits().atMost())
                .filter(Objects::nonNull)
                .map(declaredAt::plus),
            Stream.concat(
                Stream.ofNullable(declaration.end()),
                StatusExtension.expiry(observation, declaration.service()).stream()))
        .min(Comparator.naturalOrder())
        .orElse(null);
  }

  private static StatusDeclaration normal(Plan plan, @Nullable String service) {
    Status status = plan.normalStatus();
    return new StatusDeclaration(
        List.of(new Coding(PlanCodes.statuses(plan.id()), status.code(), status.display())),
        service,
        null,
        null,
        List.of(),
        null,
        null,
        null);
  }

  private Optional<Status> restore(
      LockedPlan turn,
      StatusDeclaration declaration,
      @Nullable Observation repeats,
      Observation mistake,
      Actor actor) {
    String facility = mistake.getSubject().getReferenceElement().getIdPart();
    Plan plan = turn.plan();
    Status status = DeclarationTranslator.status(plan, declaration);
    if (!(Engine.apply(
                plan,
                turn.state(),
                DeclarationTranslator.command(actor, facility, status, declaration, null, null),
                turn.now())
            instanceof StateChange change)
        || change.pending() != null) {
      return Optional.empty();
    }
    Observation observation =
        declaration
            .toObservation(facility)
            .setEffective(FhirTimes.dateTime(turn.now()))
            .setIssuedElement(FhirTimes.instant(turn.now()));
    if (repeats != null) {
      observation.addDerivedFrom(new Reference("Observation/" + repeats.getIdPart()));
    }
    DeclarationTranslator.effectOn(facility, change)
        .ifPresent(effect -> StatusHandler.describe(plan, effect.status(), observation));
    var cause =
        new Effect.Cause(
            turn.now(),
            "entered-in-error",
            "Observation/" + mistake.getIdPart() + " was entered in error.",
            actor.id());
    turn.carryOut(change, store.create(HandlerResources.stamp(observation, plan, cause)));
    return Optional.of(status);
  }
}
