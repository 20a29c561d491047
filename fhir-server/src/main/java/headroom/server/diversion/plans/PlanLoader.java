package headroom.server.diversion.plans;

import headroom.profiles.FhirTimes;
import headroom.rules.language.PlainWords;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.server.support.PlanLoaded;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.PlanStore;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Canonical;
import java.util.HashMap;
import java.util.Map;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Component;

/** Starts a plan or a new version of one, and publishes it with its facilities. */
@Component
public final class PlanLoader {
  /** Loads take turns: a new plan has no row to lock yet, and two may claim one facility. */
  private static final String LOCK = "loading a plan";

  private final PlanStore plans;
  private final PlanRunner runner;
  private final PlanFacilities facilities;
  private final Store store;
  private final Transactions transactions;
  private final ApplicationEventPublisher events;

  PlanLoader(
      PlanStore plans,
      PlanRunner runner,
      PlanFacilities facilities,
      Store store,
      Transactions transactions,
      ApplicationEventPublisher events) {
    this.plans = plans;
    this.runner = runner;
    this.facilities = facilities;
    this.store = store;
    this.transactions = transactions;
    this.events = events;
  }

  /**
   * Loads the plan, unless this very text is running already.
   *
   * @param login who loads it; null for the command line, whose text is loaded only when it differs
   *     from what the command line gave last, so that a restart never undoes an admin's version
   */
  public PlanDefinition load(Plan plan, @Nullable String login) {
    return transactions.run(
        () -> {
          transactions.lock(LOCK);
          boolean known =
              login == null
                  ? isLastFromCommandLine(plan)
                  : plans
                      .find(plan.id())
                      .filter(running -> running.plan().text().equals(plan.text()))
                      .isPresent();
          if (!known) {
            runner.load(
                plan,
                login,
                running -> {
                  facilities.publish(plan);
                  store.put(definition(running));
                });
            events.publishEvent(new PlanLoaded(plan));
          }
          if (login == null) {
            plans.markShipped(plan.id(), false);
          }
          return store.read(PlanDefinition.class, plan.id()).orElseThrow();
        });
  }

  /**
   * Whether this is the file that the command line gave last, whatever has been registered since.
   */
  boolean isLastFromCommandLine(Plan plan) {
    return plans
        .lastFromCommandLine(plan.id())
        .map(Plans::authored)
        .filter(Plans.authored(plan.text())::equals)
        .isPresent();
  }

  /**
   * Loads a shipped plan that the command line names, unless it was named before: then {@link
   * #upgrade} sees to it.
   */
  void loadShipped(Plan plan) {
    transactions.execute(
        () -> {
          transactions.lock(LOCK);
          if (!plans.wasNamedAsShipped(plan.id())) {
            load(plan, null);
            plans.markShipped(plan.id(), true);
          }
        });
  }

  /**
   * Moves a plan that runs an earlier release's shipped text on to this release's.
   *
   * @return false if it runs a version of somebody's own, which is left alone
   */
  boolean upgrade(Plan shipped) {
    return transactions.run(
        () -> {
          transactions.lock(LOCK);
          if (!plans.runsShipped(shipped.id())) {
            return false;
          }
          load(shipped, null);
          plans.markShipped(shipped.id(), true);
          return true;
        });
  }

  /**
   * Publishes the capabilities that this release reads in a running plan, where its Locations show
   * others.
   */
  void publishCapabilities(String id) {
    transactions.execute(
        () -> {
          transactions.lock(LOCK);
          runner.withTurn(id, turn -> facilities.publishCapabilities(turn.plan()));
        });
  }

  private static PlanDefinition definition(RunningPlan running) {
    Plan plan = running.plan();
    var definition =
        new PlanDefinition()
            .setUrl(Canonical.of("PlanDefinition", plan.id()))
            .setVersion(Integer.toString(running.version()))
            .setName("Plan_" + plan.id().replace('-', '_'))
            .setTitle(plan.title())
            .setStatus(Enumerations.PublicationStatus.ACTIVE)
            .setType(
                new CodeableConcept(
                    new Coding(
                        "http://terminology.hl7.org/CodeSystem/plan-definition-type",
                        "workflow-definition",
                        "Workflow Definition")))
            .setDateElement(FhirTimes.dateTime(running.state().clock()))
            .setDescription(plan.source());
    definition.setId(plan.id());
    Map<String, PlanDefinition.PlanDefinitionActionComponent> sections = new HashMap<>();
    for (PlainWords.Rule rule : PlainWords.of(plan)) {
      sections
          .computeIfAbsent(rule.section(), title -> definition.addAction().setTitle(title))
          .addAction()
          .setPrefix(rule.id())
          .setDescription(rule.text());
    }
    return definition;
  }
}
