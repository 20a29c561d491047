package headroom.subscriptions.handlers.placement;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.run.TaskDetails;
import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import headroom.rules.view.placement.BedRequest;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.terminology.Canonical;
import headroom.terminology.Figures;
import headroom.terminology.TaskCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the Task of a request for a bed, and one for each of its offers. A hospital that is only
 * asked sees its own offer alone.
 */
public final class BedCaseHandler implements EffectHandler {
  private static final String OFFER_STAGES = Canonical.codeSystem("offer-stage");
  private final Store store;

  public BedCaseHandler(Store store) {
    this.store = store;
  }

  /** The id of the case that a request, or one of its offers, belongs to. */
  public static String caseId(Task task) {
    String request =
        TaskCode.BED_OFFER.isIn(task.getCode())
            ? task.getPartOfFirstRep().getReferenceElement().getIdPart()
            : task.getIdPart();
    return request.substring(0, request.length() - HandlerResources.REQUEST.length());
  }

  /** Those who see everything about the patients who leave a facility. */
  public static Set<String> organisers(Plan plan, String requestedBy, Place from) {
    Set<String> audience =
        new HashSet<>(
            List.of(
                Audience.login(requestedBy),
                Audience.role(Roles.COORDINATOR, plan.id()),
                Audience.role(Roles.DISPATCHER, plan.id())));
    if (from.isFacility()) {
      audience.add(Audience.facility(from.id()));
    }
    return audience;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (!(effect instanceof Effect.BedCaseChanged change)) {
      return;
    }
    Plan plan = turn.plan();
    BedCase bedCase = change.bedCase();
    Task request = request(turn, bedCase);
    put(plan, bedCase, request, bedCase.receiver(), change.cause());
    for (BedOffer offer : bedCase.offers()) {
      if (store
          .read(Task.class, offerId(bedCase, offer))
          .filter(
              stored -> stored.getBusinessStatus().hasCoding(OFFER_STAGES, offer.stage().code()))
          .isEmpty()) {
        // The case's own cause may tell of other hospitals' answers.
        put(
            plan,
            bedCase,
            offer(plan, bedCase, offer, request),
            offer.hospital(),
            new Effect.Cause(
                change.cause().at(),
                change.cause().rule(),
                "The offer is " + offer.stage().code() + ".",
                null));
      }
    }
    String evacuation = bedCase.evacuation();
    if (evacuation != null
        && bedCase.legalSteps().isEmpty()
        && turn.state().ledger().bedCases.values().stream()
            .noneMatch(open -> evacuation.equals(open.evacuation))) {
      store
          .read(Task.class, evacuation)
          .filter(task -> task.getStatus() == TaskStatus.INPROGRESS)
          .ifPresent(task -> store.put(task.setStatus(TaskStatus.COMPLETED)));
    }
  }

  private void put(
      Plan plan, BedCase bedCase, Task task, @Nullable Place hospital, Effect.Cause cause) {
    Set<String> audience = organisers(plan, bedCase.requestedBy(), bedCase.request().from());
    if (hospital != null) {
      audience.add(Audience.facility(hospital.id()));
      task.setLocation(HandlerResources.location(hospital));
    }
    Audience.set(task, audience);
    store.put(
        HandlerResources.stamp(
            task.setLastModifiedElement(FhirTimes.dateTime(cause.at())), plan, cause));
  }

  private Task request(LockedPlan turn, BedCase bedCase) {
    String id = bedCase.id() + HandlerResources.REQUEST;
    BedRequest wanted = bedCase.request();
    Task sent =
        turn.origin()
            .filter(origin -> origin instanceof Task && id.equals(origin.getIdPart()))
            .map(Task.class::cast)
            .or(() -> store.read(Task.class, id))
            .orElseGet(Task::new);
    Task task =
        describe(turn.plan(), bedCase, TaskCode.TRANSPORT_REQUEST, sent, PatientTag.numbers(sent))
            .setStatus(status(bedCase.stage()))
            .setBusinessStatus(TaskDetails.concept(MissionHandler.STAGES, bedCase.stage().code()))
            .setDescription(bedCase.reason())
            .setOwner(HandlerResources.role(turn.plan(), Roles.COORDINATOR))
            .setAuthoredOnElement(FhirTimes.dateTime(Collections.min(bedCase.times().values())));
    task.setId(id);
    if (bedCase.evacuation() != null) {
      task.addPartOf(new Reference("Task/" + bedCase.evacuation()));
    }
    if (bedCase.run() != null) {
      task.setFocus(new Reference("Encounter/" + bedCase.run()));
    }
    TaskDetails.input(
        task,
        "prefers",
        wanted.prefers() == null ? null : HandlerResources.location(turn.plan(), wanted.prefers()));
    TaskDetails.input(task, "within-minutes", new IntegerType(wanted.withinMinutes()));
    bedCase
        .offers()
        .forEach(
            offer ->
                TaskDetails.output(
                    task,
                    "offer",
                    new Reference("Task/" + offerId(bedCase, offer))
                        .setDisplay(offer.hospital().name() + ": " + offer.stage().code())));
    TaskDetails.output(task, "clinician", new StringType(bedCase.clinician()));
    bedCase
        .missions()
        .forEach(mission -> TaskDetails.output(task, "mission", new Reference("Task/" + mission)));
    Map<String, Instant> reached = new LinkedHashMap<>();
    new TreeMap<>(bedCase.times()).forEach((stage, at) -> reached.put(stage.code(), at));
    TaskDetails.progress(task, reached, bedCase.legalSteps());
    return task;
  }

  private static Task offer(Plan plan, BedCase bedCase, BedOffer offer, Task request) {
    Task task =
        describe(plan, bedCase, TaskCode.BED_OFFER, request, new ArrayList<>())
            .setStatus(status(offer.stage()))
            .setBusinessStatus(TaskDetails.concept(OFFER_STAGES, offer.stage().code()))
            .setOwner(HandlerResources.organization(plan, offer.hospital()))
            .addPartOf(new Reference("Task/" + request.getIdPart()))
            .setAuthoredOnElement(FhirTimes.dateTime(offer.made()));
    task.setId(offerId(bedCase, offer));
    task.getRestriction().setPeriod(FhirTimes.period(offer.made(), offer.lapses()));
    if (offer.stage() == BedOffer.Stage.ACCEPTED) {
      TaskDetails.output(task, "clinician", new StringType(offer.words()));
    } else {
      task.getStatusReason().setText(offer.words());
    }
    return task;
  }

  public static String offerId(BedCase bedCase, BedOffer offer) {
    return bedCase.id() + "-offer-" + offer.number();
  }

  /** What a hospital needs to know of the patient. */
  private static Task describe(
      Plan plan, BedCase bedCase, TaskCode code, Task request, List<Identifier> numbers) {
    BedRequest wanted = bedCase.request();
    var task =
        new Task()
            .setCode(code.concept())
            .setIntent(Task.TaskIntent.ORDER)
            .setIdentifier(numbers)
            .setInstantiatesCanonical(Canonical.of("PlanDefinition", plan.id()))
            .setPriority(Task.TaskPriority.fromCode(wanted.priority().code()))
            .setFor(HandlerResources.location(wanted.from()))
            .setRequester(HandlerResources.organization(plan, wanted.from()));
    if (wanted.tag() != null) {
      PatientTag.write(task, wanted.tag(), request);
    }
    if (wanted.note() != null) {
      task.addNote().setText(wanted.note());
    }
    if (bedCase.evacuation() != null) {
      task.getGroupIdentifier()
          .setSystem(Canonical.of("sid", "evacuation"))
          .setValue(bedCase.evacuation());
    }
    TaskDetails.input(task, "from", HandlerResources.location(wanted.from()));
    TaskDetails.input(
        task,
        "bed",
        Figures.byCode(wanted.bed())
            .<Type>map(figure -> new Coding(figure.system(), figure.code(), figure.display()))
            .orElseGet(() -> new CodeType(wanted.bed())));
    TaskDetails.input(task, "age", wanted.age() == null ? null : new IntegerType(wanted.age()));
    wanted.needs().forEach(need -> TaskDetails.input(task, "need", new CodeType(need)));
    TaskDetails.input(task, "care-level", new CodeType(wanted.level().code()));
    return task;
  }

  private static TaskStatus status(BedCase.Stage stage) {
    return switch (stage) {
      case SEARCHING -> TaskStatus.REQUESTED;
      case OFFERED -> TaskStatus.RECEIVED;
      case PLACED -> TaskStatus.INPROGRESS;
      case ARRIVED -> TaskStatus.COMPLETED;
      case CANCELLED -> TaskStatus.CANCELLED;
      case UNFILLED -> TaskStatus.FAILED;
    };
  }

  /** An offer's work is to be answered, so it is complete once accepted. */
  private static TaskStatus status(BedOffer.Stage stage) {
    return switch (stage) {
      case OPEN -> TaskStatus.REQUESTED;
      case ACCEPTED -> TaskStatus.COMPLETED;
      case DECLINED -> TaskStatus.REJECTED;
      case LAPSED -> TaskStatus.FAILED;
      case WITHDRAWN -> TaskStatus.CANCELLED;
    };
  }
}
