package headroom.subscriptions.handlers;

import headroom.profiles.Parts;
import headroom.profiles.PlanCodes;
import headroom.profiles.facility.StatusExtension;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Plan;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.EdStatus;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;

/**
 * Keeps each Location's status current. Where a rule and not the facility changed it, this also
 * writes an Observation, so that every change has one for subscribers and for the history.
 */
public final class StatusHandler implements EffectHandler {
  private final Store store;
  private final StatusHistory history;
  private final Transactions transactions;

  public StatusHandler(Store store, StatusHistory history, Transactions transactions) {
    this.store = store;
    this.history = history;
    this.transactions = transactions;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.StatusChanged change) {
      FacilityStatus status = change.status();
      transactions.lock(FacilityDirectory.lockName(status.facility()));
      Location location = store.read(Location.class, status.facility()).orElseThrow();
      boolean first = StatusExtension.of(location).isEmpty();
      describe(turn.plan(), status, location);
      store.put(location);
      if (first) {
        history.add(status, change.cause().at(), null, null);
      } else {
        record(turn, change);
      }
    }
  }

  private void record(LockedPlan turn, Effect.StatusChanged change) {
    FacilityStatus status = change.status();
    Instant at = change.cause().at();
    Optional<Observation> declared =
        turn.origin()
            .filter(Observation.class::isInstance)
            .map(Observation.class::cast)
            .filter(
                origin ->
                    origin.getSubject().getReference().equals("Location/" + status.facility()));
    declared.ifPresent(
        origin ->
            history.add(
                status,
                at,
                origin.getIdPart(),
                Objects.toString(StatusDeclaration.read(origin).service(), "")));
    for (Declaration rewritten : change.rewritten()) {
      history.add(
          status,
          at,
          observe(turn.plan(), change, rewritten),
          Objects.toString(rewritten.service(), ""));
    }
    if (change.changed() && declared.isEmpty() && change.rewritten().isEmpty()) {
      // A declaration that waited for approval begins now; a mask leaves the standing one as it is.
      history.add(
          status,
          at,
          observe(turn.plan(), change, status.declared()),
          status.declared().since().equals(at) ? "" : null);
    }
  }

  private String observe(Plan plan, Effect.StatusChanged change, Declaration declaration) {
    Observation observation =
        new StatusDeclaration(
                List.of(coding(plan, declaration)),
                declaration.service(),
                declaration.reason(),
                declaration.authorizedBy(),
                declaration.affects(),
                change.cause().at(),
                null,
                null)
            .toObservation(change.status().facility());
    describe(plan, change.status(), observation);
    return store.create(HandlerResources.stamp(observation, plan, change.cause())).getIdPart();
  }

  /** Puts the facility's status, with the reason for it, on a Location or a declaration. */
  public static void describe(Plan plan, FacilityStatus status, DomainResource resource) {
    Parts parts =
        Parts.of(
                new StatusExtension(
                        coding(plan, status.declared()),
                        effective(status.effective()),
                        status.since())
                    .writeTo(resource))
            .text("rule", status.rule())
            .text("reason", status.reason())
            .codes(
                "affects",
                status.all().stream()
                    .filter(
                        one ->
                            one.service() == null
                                && one.status().equals(status.declared().status()))
                    .flatMap(one -> one.affects().stream())
                    .distinct()
                    .toList())
            .time("expires", status.declared().expires())
            .flag("overdue", status.overdue());
    for (Declaration service : status.services()) {
      parts
          .group("service")
          .code("code", service.service())
          .add("declared", coding(plan, service))
          .add("effective", effective(service.effective()).coding())
          .time("expires", service.expires());
    }
    for (Declaration other : status.also()) {
      parts
          .group("also")
          .code("service", other.service())
          .add("declared", coding(plan, other))
          .add("effective", effective(other.effective()).coding())
          .codes("affects", other.affects())
          .time("expires", other.expires());
    }
    if (status.assumed()) {
      parts.flag("assumed", true);
    }
  }

  private static Coding coding(Plan plan, Declaration declaration) {
    return new Coding(PlanCodes.statuses(plan.id()), declaration.status(), declaration.display());
  }

  private static EdStatus effective(EffectiveStatus effective) {
    return EdStatus.of(effective.code()).orElseThrow();
  }
}
