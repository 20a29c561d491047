package headroom.server.diversion.status;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanCodes;
import headroom.profiles.PlanMark;
import headroom.profiles.status.DeclarationStanding;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.plan.Status;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.StatusHandler;
import headroom.subscriptions.handlers.StatusHistory;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores a status declaration and runs the facility's plan on it, in one transaction. */
@Component
final class DeclarationWriter implements Writer<Observation> {
  /** How far ahead of ours a sender's clock may be. */
  private static final Duration SKEW = Duration.ofMinutes(5);

  private final FacilityDirectory facilities;
  private final PlanRunner runner;
  private final StatusHistory history;
  private final Retractions retractions;
  private final Store store;
  private final DeclarationSettings settings;

  DeclarationWriter(
      FacilityDirectory facilities,
      PlanRunner runner,
      StatusHistory history,
      Retractions retractions,
      Store store,
      DeclarationSettings settings) {
    this.settings = settings;
    this.facilities = facilities;
    this.runner = runner;
    this.history = history;
    this.retractions = retractions;
    this.store = store;
  }

  @Override
  public Class<Observation> type() {
    return Observation.class;
  }

  @Override
  public boolean handles(Observation observation) {
    return StatusDeclaration.is(observation);
  }

  @Override
  public void resolve(Observation observation, Caller caller) {
    facilities.resolve(observation.getSubject(), "Observation.subject");
  }

  @Override
  public @Nullable String conditionSubject(Observation declaration) {
    return declaration.getSubject().getReference();
  }

  @Override
  public Written create(Observation observation, Caller caller) {
    StatusDeclaration.requireFinal(observation);
    StatusDeclaration declaration = StatusDeclaration.read(observation);
    requireWholeFacility(observation);
    String plan = planOf(observation);
    return runner.withTurn(
        plan,
        turn ->
            resent(observation)
                .orElseGet(() -> declare(turn, observation, declaration, Actors.of(caller, plan))));
  }

  @Override
  public Written update(Observation current, Observation next, Caller caller) {
    String plan = planOf(current);
    return runner.withTurn(
        plan, turn -> retractions.retract(turn, current, next, Actors.of(caller, plan)));
  }

  /**
   * A status that is meant for one ward or service must not turn ambulances away from the whole ED.
   */
  private void requireWholeFacility(Observation declaration) {
    String facility = declaration.getSubject().getReferenceElement().getIdPart();
    for (Reference focus : declaration.getFocus()) {
      if (!("Organization/" + facility).equals(focus.getReference())
          && !facilities.resolve(focus, "Observation.focus").id().equals(facility)) {
        throw new InvalidResourceException(
            "Observation.focus",
            "a status holds for its subject; leave this out, and name a service or needs in components");
      }
    }
  }

  String planOf(Observation observation) {
    headroom.subscriptions.RegisteredFacility facility =
        facilities.resolve(observation.getSubject(), "Observation.subject");
    if (facility.plan() == null) {
      throw new InvalidResourceException(
          "Observation.subject",
          "Location/"
              + facility.id()
              + " is in no plan, so it has no status; it can report beds, or an admin can add it to a plan");
    }
    return facility.plan();
  }

  /**
   * A retry must not act again: by then the status it declares may have been cleared or replaced.
   */
  private Optional<Written> resent(Observation observation) {
    for (Identifier identifier : observation.getIdentifier()) {
      if (identifier.hasValue()) {
        var query =
            new SearchQuery(
                Map.of(
                    "subject",
                    List.of(observation.getSubject().getReference()),
                    "code",
                    List.of(ObservationCode.ED_STATUS.token()),
                    "identifier",
                    List.of(SearchQuery.token(identifier.getSystem(), identifier.getValue()))));
        Optional<Observation> first =
            store.search(Observation.class, query.encoded()).stream().findFirst();
        if (first.isPresent()) {
          return Optional.of(sameAgain(first.get(), observation));
        }
      }
    }
    return Optional.empty();
  }

  private static Written sameAgain(Observation first, Observation again) {
    if (again.getValueCodeableConcept().getCoding().stream()
            .anyMatch(
                coding ->
                    !first
                        .getValueCodeableConcept()
                        .hasCoding(coding.getSystem(), coding.getCode()))
        || !terms(first).equals(terms(again))) {
      throw Outcomes.error(
          409,
          OperationOutcome.IssueType.DUPLICATE,
          "Observation.identifier",
          "Observation/"
              + first.getIdPart()
              + " has this identifier and another status, service, needs or period; give a new declaration an identifier of its own");
    }
    return Written.existing(first);
  }

  private static List<?> terms(Observation observation) {
    StatusDeclaration said = StatusDeclaration.read(observation);
    return Arrays.asList(
        said.service(), Set.copyOf(said.affects()), said.start(), said.end(), said.ends());
  }

  private Written declare(
      LockedPlan turn, Observation observation, StatusDeclaration declaration, Actor actor) {
    Status status = DeclarationTranslator.status(turn.plan(), declaration);
    StatusDeclaration.requireNeedsAmong(observation, turn.plan().needCodes());
    String facility = observation.getSubject().getReferenceElement().getIdPart();
    Instant now = turn.now();
    if (declaration.at() != null && declaration.at().isAfter(now.plus(SKEW))) {
      throw new InvalidResourceException(
          "Observation.effectiveDateTime",
          "it is in the future (the time here is "
              + now
              + "); for a planned outage, give effectivePeriod");
    }
    prepare(observation, turn, status, declaration);
    Instant said =
        Objects.requireNonNullElse(
            declaration.start(), Objects.requireNonNullElse(declaration.at(), now));
    if (isBackDated(facility, declaration, said, now)) {
      retractions.requireSpeaker(turn.plan(), status, facility, actor);
      DeclarationStanding.HISTORY_ONLY.mark(observation);
      return noted(
          observation,
          List.of(
              "This declaration is back-dated, so it is kept as history only and the facility's status is unchanged."
                  + " To change the status, declare it with the present time, or with none."));
    }
    boolean planned = declaration.start() != null && declaration.start().isAfter(now);
    StateChange change =
        turn.decide(
            DeclarationTranslator.command(
                actor,
                facility,
                status,
                declaration,
                planned ? declaration.start() : null,
                observation.getIdPart()),
            DeclarationTranslator::element);
    List<String> warnings = new ArrayList<>(change.warnings());
    if (change.pending() != null) {
      observation.setStatus(Observation.ObservationStatus.PRELIMINARY);
      warnings.add(
          "This status takes effect once it is approved; the request is " + change.pending() + ".");
    }
    boolean inEffect = !planned && change.pending() == null;
    if (inEffect) {
      DeclarationTranslator.effectOn(facility, change)
          .ifPresent(effect -> describeResult(turn, effect, observation, warnings));
    } else {
      DeclarationStanding.PLANNED.mark(observation);
    }
    Written written = noted(observation, warnings);
    turn.carryOut(change, inEffect ? written.resource() : null);
    return written;
  }

  /** Older than the window allows, or overtaken by a declaration that the facility made later. */
  private boolean isBackDated(
      String facility, StatusDeclaration declaration, Instant said, Instant now) {
    if (said.isBefore(now.minus(settings.window()))
        || (declaration.end() != null && !declaration.end().isAfter(now))) {
      return true;
    }
    return said.isBefore(now)
        && history.latest(facility, declaration.service()).stream()
            .flatMap(latest -> store.read(Observation.class, latest).stream())
            .filter(latest -> !latest.hasExtension(HandlerResources.CAUSE))
            .map(latest -> StatusDeclaration.read(latest).at())
            // Senders give whole seconds or finer, so only whole seconds can be compared.
            .anyMatch(at -> at != null && at.truncatedTo(ChronoUnit.SECONDS).isAfter(said));
  }

  /** Fills in what the server owns, after dropping anything of the kind that the client sent. */
  private static void prepare(
      Observation observation, LockedPlan turn, Status status, StatusDeclaration declaration) {
    observation
        .getExtension()
        .removeIf(extension -> extension.hasUrl() && extension.getUrl().startsWith(Canonical.BASE));
    DeclarationStanding.clear(observation);
    PlanMark.set(observation, turn.plan().id());
    if (!observation.hasId()) {
      observation.setId(UUID.randomUUID().toString());
    }
    observation.setIssuedElement(FhirTimes.instant(turn.now()));
    if (!observation.hasEffective()
        || (declaration.at() != null && declaration.at().isAfter(turn.now()))) {
      observation.setEffective(FhirTimes.dateTime(turn.now()));
    }
    String own = PlanCodes.statuses(turn.plan().id());
    if (!observation.getValueCodeableConcept().hasCoding(own, status.code())) {
      observation
          .getValueCodeableConcept()
          .addCoding(new Coding(own, status.code(), status.display()));
    }
  }

  private static void describeResult(
      LockedPlan turn,
      Effect.StatusChanged effect,
      Observation observation,
      List<String> warnings) {
    StatusHandler.describe(turn.plan(), effect.status(), observation);
    if (!effect.rewritten().isEmpty()) {
      warnings.add(
          "The status is now "
              + effect.status().declared().status()
              + ". "
              + effect.cause().reason()
              + " (rule "
              + effect.cause().rule()
              + ")");
    }
  }

  /** Warnings go into the stored Observation too, so that a reply with the resource says them. */
  private Written noted(Observation observation, List<String> warnings) {
    warnings.forEach(
        warning -> observation.addNote().setAuthor(new StringType("Headroom")).setText(warning));
    return new Written(store.put(observation), true, List.copyOf(warnings));
  }
}
