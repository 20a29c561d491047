package headroom.subscriptions.handlers;

import static java.util.Objects.requireNonNull;

import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.profiles.PlanCodes;
import headroom.profiles.PlanMark;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.view.Activation;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.Canonical;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Reference;

/** Raises a Flag when a mode starts and lowers it when it ends. A proposal has only its Task. */
public final class ModeHandler implements EffectHandler {
  private static final String INCIDENT = Canonical.structure("incident");
  private static final String LOG = Canonical.structure("mode-log");

  private final Store store;

  public ModeHandler(Store store) {
    this.store = store;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.ModeChanged change && change.activation().start() != null) {
      store.put(
          HandlerResources.stamp(
              flag(turn.plan(), change.activation()), turn.plan(), change.cause()));
    }
  }

  private static Flag flag(Plan plan, Activation activation) {
    boolean active = activation.stage() == Activation.Stage.ACTIVE;
    var flag =
        new Flag()
            .setStatus(active ? Flag.FlagStatus.ACTIVE : Flag.FlagStatus.INACTIVE)
            .setCode(
                new CodeableConcept(
                    new Coding(
                        PlanCodes.modes(plan.id()), activation.mode(), activation.display())))
            .setSubject(HandlerResources.planDefinition(plan))
            .setPeriod(
                FhirTimes.period(
                    requireNonNull(activation.start()),
                    active ? activation.scheduledEnd() : activation.end()));
    flag.setId(HandlerResources.id(plan, activation.id()));
    PlanMark.setGroups(
        flag,
        plan.groups().keySet().stream().filter(group -> covers(plan, activation, group)).toList());
    flag.addExtension(
        INCIDENT, new Reference("Flag/" + HandlerResources.id(plan, activation.incident())));
    activation
        .log()
        .forEach(
            line ->
                Parts.of(flag.addExtension().setUrl(LOG))
                    .time("at", line.at())
                    .text("text", line.text()));
    return flag;
  }

  private static boolean covers(Plan plan, Activation activation, String group) {
    return plan.facilities().values().stream()
        .filter(facility -> facility.groups().contains(group) && facility.hasStatus())
        .allMatch(facility -> activation.facilities().contains(facility.id()));
  }
}
