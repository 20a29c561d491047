package headroom.server.diversion.plans;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.server.access.Caller;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.List;
import org.hl7.fhir.r4.model.DomainResource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Decides which plan a new resource belongs to. */
@Component
public final class PlanChoice {
  private final PlanStore plans;

  PlanChoice(PlanStore plans) {
    this.plans = plans;
  }

  /**
   * Marks the resource with the plan that it names, else that of the facility it concerns, else the
   * caller's own, else the only one there is; and returns that plan.
   */
  public String mark(DomainResource resource, @Nullable String ofFacility, Caller caller) {
    List<String> running = plans.ids();
    List<String> own = running.stream().filter(caller::inPlan).toList();
    String plan =
        PlanMark.of(resource)
            .orElse(ofFacility != null ? ofFacility : own.size() == 1 ? own.get(0) : null);
    if (plan == null || !running.contains(plan)) {
      throw new InvalidResourceException(
          resource.fhirType() + ".extension('plan')",
          (plan == null ? "" : "there is no plan " + plan + "; ")
              + "name one of "
              + (own.isEmpty() ? running : own)
              + " as the valueCode of the extension "
              + PlanMark.URL);
    }
    PlanMark.clear(resource);
    PlanMark.set(resource, plan);
    return plan;
  }
}
