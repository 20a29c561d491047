package headroom.server.movement.runs;

import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.run.PatientFacts;
import headroom.profiles.run.RunEncounter;
import headroom.profiles.run.RunScene;
import headroom.profiles.run.Stay;
import headroom.rules.values.Position;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.diversion.plans.PlanChoice;
import headroom.server.diversion.plans.ResendDetector;
import headroom.server.fhir.write.EditCheck;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.runs.AssignmentTasks;
import headroom.subscriptions.handlers.runs.RunRequests;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Takes a new Encounter as a request for a destination or as an arrival, and an update as a step.
 */
@Component
final class RunWriter implements Writer<Encounter> {
  /** FHIR's longest id, which the run's Task must fit as well. */
  private static final int LONGEST_ID = 64 - AssignmentTasks.SUFFIX.length();

  private final PlanRunner runner;
  private final RunLocks locks;
  private final PlanChoice plans;
  private final ResendDetector resends;
  private final FacilityDirectory facilities;
  private final Access access;

  RunWriter(
      PlanRunner runner,
      RunLocks locks,
      PlanChoice plans,
      ResendDetector resends,
      FacilityDirectory facilities,
      Access access) {
    this.runner = runner;
    this.locks = locks;
    this.plans = plans;
    this.resends = resends;
    this.facilities = facilities;
    this.access = access;
  }

  @Override
  public Class<Encounter> type() {
    return Encounter.class;
  }

  @Override
  public void resolve(Encounter run, Caller caller) {
    RunEncounter.check(run);
    Optional<String> ed =
        stay(run).map(Stay::facility).filter(named -> tellsOfArrival(run) || run.hasIdElement());
    plans.mark(
        run, ed.flatMap(facilities::find).map(facility -> facility.plan()).orElse(null), caller);
  }

  @Override
  public Written create(Encounter sent, Caller caller) {
    EncounterStatus status = sent.getStatus();
    Stay stay = stay(sent).orElse(null);
    if (status != EncounterStatus.INPROGRESS && !tellsOfArrival(sent)) {
      throw new InvalidResourceException(
          "Encounter.status",
          "use in-progress to ask for a destination, or arrived to record an arrival; to change a run, update it");
    }
    if (Stream.of(Role.EMS, Role.DISPATCHER, Role.ADMIN).noneMatch(caller::has)
        && !(tellsOfArrival(sent) && stay != null && caller.actsFor(stay.facility()))) {
      throw Access.refusal(
          "A hospital may only record an arrival at its own ED: status arrived, and its Location in Encounter.location.");
    }
    if (sent.hasIdElement() && sent.getIdPart().length() > LONGEST_ID) {
      throw new InvalidResourceException(
          "Encounter.id", "use at most " + LONGEST_ID + " characters");
    }
    String plan = PlanMark.of(sent).orElseThrow();
    return runner.withTurn(
        plan,
        turn ->
            resends
                .earlier(Encounter.class, plan, sent.getIdentifier(), caller)
                .map(
                    earlier ->
                        resend(
                            locked(turn, locks.standing(earlier, caller), caller),
                            sent,
                            stay,
                            caller))
                .orElseGet(() -> open(turn, sent, stay, caller)));
  }

  private Written open(LockedPlan turn, Encounter sent, @Nullable Stay stay, Caller caller) {
    EncounterStatus status = sent.getStatus();
    if (!sent.hasIdElement()) {
      sent.setId(UUID.randomUUID().toString());
    }
    RunEncounter.keepSendersPart(sent);
    if (sent.hasExtension(RunEncounter.REFUSAL_SIGNER)) {
      throw new InvalidResourceException(
          "Encounter.extension('refusal-signer')", "name the signer in $refusal-form");
    }
    sent.setStatus(EncounterStatus.INPROGRESS);
    Audience.set(
        sent,
        Stream.concat(Stream.of(caller.id()), RunEncounter.crew(sent).stream())
            .map(Audience::login)
            .toList());
    LockedRun run = locked(turn, sent, caller);
    if (status == EncounterStatus.INPROGRESS) {
      run.requestDestination();
      if (stay != null) {
        run.warnings()
            .add(
                "The ED in Encounter.location was left out, because the plan chooses it. Ask for one with the extension 'prefers'.");
      }
    } else if (stay == null || (status == EncounterStatus.FINISHED && stay.arrived() == null)) {
      throw new InvalidResourceException(
          Stay.FIELD,
          "name the ED that was reached, as Location/<id>, with the time of arrival as its period.start if the run is finished");
    } else {
      run.moveTo(status, stay);
    }
    if (RunEncounter.number(sent).isEmpty()) {
      run.warnings().add("The run has no identifier, so sending it again would open a second run.");
    }
    resends.remember(sent, turn.plan().id(), sent.getIdentifier());
    return new Written(sent, true, RunLocks.warnings(run, locks.assignment(sent)));
  }

  /**
   * A resend changes nothing, unless it is the first to say that the run has arrived or finished.
   */
  private Written resend(LockedRun run, Encounter sent, @Nullable Stay stay, Caller caller) {
    Encounter stored = run.encounter();
    PatientFacts facts = run.factsOf(sent);
    if (!tellsOfArrival(sent)
        && !(RunRequests.patient(facts).equals(RunRequests.patient(run.factsOf(stored)))
            && position(sent).equals(position(stored)))) {
      run.warnings()
          .add(
              "This run number was sent before with other facts about the patient or the scene, and those stand. To change them, use $update-patient.");
    }
    if ((run.isOnItsWay() && tellsOfArrival(sent))
        || (stored.getStatus() == EncounterStatus.ARRIVED
            && sent.getStatus() == EncounterStatus.FINISHED)) {
      run.moveTo(sent.getStatus(), stay);
    }
    String named = stay != null ? stay.facility() : facts.prefers();
    Stay.stored(stored)
        .filter(
            recorded -> tellsOfArrival(sent) && named != null && !named.equals(recorded.facility()))
        .ifPresent(
            recorded ->
                run.warnings()
                    .add(
                        "The arrival is recorded at Location/"
                            + recorded.facility()
                            + ". If that is wrong, mark the run in error and record the arrival anew, with its ED in Encounter.location."));
    access.shown(caller, List.of(stored));
    return new Written(stored, false, run.warnings());
  }

  private Optional<Position> position(Encounter run) {
    return RunScene.of(run, facilities::idOf).map(RunRequests::position);
  }

  @Override
  public Written update(Encounter seen, Encounter next, Caller caller) {
    Encounter kept = locks.standing(seen, caller);
    if (kept != seen) {
      return updateMerged(seen, kept, next, caller);
    }
    return locks.with(
        seen,
        caller,
        RunRequests::field,
        run -> {
          Encounter current = run.encounter();
          // Reading the facts rewrites references to facilities as they were when the run was
          // stored.
          run.factsOf(next);
          RunScene.of(next, facilities::idOf);
          boolean step = next.getStatus() != current.getStatus();
          if (step) {
            // Clients that keep these send them with a new status; the server keeps its own times.
            next.setStatusHistory(current.getStatusHistory()).setLength(current.getLength());
          }
          Encounter withFacts = current.copy();
          RunEncounter.copyFacts(next, withFacts);
          boolean newFacts = !withFacts.equalsDeep(current.copy());
          EditCheck.requireOnly(sendersPart(withFacts), sendersPart(next), "status");
          Optional<Stay> stay = stay(next);
          Optional<Stay> stored = Stay.stored(current);
          boolean arrives = step && run.isOnItsWay() && tellsOfArrival(next);
          if (!arrives
              && stay.isPresent()
              && !(step
                  ? stay.map(Stay::facility).equals(stored.map(Stay::facility))
                  : stay.equals(stored))) {
            throw new InvalidResourceException(
                Stay.FIELD,
                "this cannot be changed; a destination is changed by $decline or $override");
          }
          if (step) {
            run.moveTo(next.getStatus(), stay.orElse(null));
            if (newFacts) {
              run.warnings()
                  .add(
                      "Only the status was taken. The patient and the scene stay as last updated.");
            }
          } else if (newFacts) {
            RunEncounter.copyFacts(next, current);
            run.updatePatient();
          }
          return new Written(current, false, RunLocks.warnings(run, locks.assignment(current)));
        });
  }

  /** An ED's system goes on with its own record, and its transfer of care must not be lost. */
  private Written updateMerged(Encounter merged, Encounter kept, Encounter next, Caller caller) {
    return locks.with(
        kept,
        caller,
        RunRequests::field,
        run -> {
          if (next.getStatus() == EncounterStatus.FINISHED
              && run.encounter().getStatus() == EncounterStatus.ARRIVED) {
            run.moveTo(EncounterStatus.FINISHED, stay(next).orElse(null));
          }
          run.warnings()
              .add(
                  "This record was merged into Encounter/"
                      + kept.getIdPart()
                      + ". Only a transfer of care is passed on.");
          return new Written(merged, false, run.warnings());
        });
  }

  /** A client may update its own copy, which lacks what the server added. */
  private static Encounter sendersPart(Encounter run) {
    Encounter part = run.copy().setPeriod(null);
    RunEncounter.keepSendersPart(part);
    part.getExtension()
        .removeIf(extension -> RunEncounter.REFUSAL_SIGNER.equals(extension.getUrl()));
    PlanMark.set(part, PlanMark.of(run).orElseThrow());
    part.getExtension()
        .sort(Comparator.comparing(extension -> Objects.toString(extension.getUrl(), "")));
    part.getLocation().forEach(scene -> scene.setStatus(null).setPeriod(null));
    return part;
  }

  private static boolean tellsOfArrival(Encounter run) {
    return run.getStatus() == EncounterStatus.ARRIVED
        || run.getStatus() == EncounterStatus.FINISHED;
  }

  private Optional<Stay> stay(Encounter run) {
    return Stay.of(run, facilities::idOf);
  }

  private LockedRun locked(LockedPlan turn, Encounter run, Caller caller) {
    return locks.locked(turn, run, caller, RunRequests::field);
  }
}
