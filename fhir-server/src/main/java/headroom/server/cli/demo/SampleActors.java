package headroom.server.cli.demo;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.write.WritePath;
import headroom.server.login.Callers;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.util.function.Function;
import org.hl7.fhir.r4.model.Resource;

/** The sample logins at work. One that an admin has revoked does nothing more. */
final class SampleActors {

  /** Marks what the simulation writes, for readers and for the simulation itself. */
  static final String SIMULATED = "Simulated";

  private final Callers callers;
  private final WritePath writes;
  private final PlanRunner runner;

  SampleActors(Callers callers, WritePath writes, PlanRunner runner) {
    this.callers = callers;
    this.writes = writes;
    this.runner = runner;
  }

  static String hospital(String facility) {
    return "ehr-" + facility;
  }

  static String dispatch(Plan plan) {
    return "dispatch-" + plan.id();
  }

  /** The login of the crews, or of a role that the plan names. */
  static String holderOf(String role, Plan plan) {
    return role + "-" + plan.id();
  }

  RunningPlan current(Plan plan) {
    return runner.current(plan.id());
  }

  void create(String login, Resource resource) {
    callers.current(login).ifPresent(caller -> writes.create(resource, caller));
  }

  void command(String login, Plan plan, Function<Actor, Command> command) {
    callers
        .current(login)
        .ifPresent(caller -> runner.run(plan.id(), command.apply(Actors.of(caller, plan.id()))));
  }
}
