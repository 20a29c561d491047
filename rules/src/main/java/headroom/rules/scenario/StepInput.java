package headroom.rules.scenario;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Subject;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A step as written.
 *
 * @param step the whole step, with the keys beside its verb
 * @param value what follows the verb
 */
record StepInput(StepValues values, YamlNode step, YamlNode value) {
  Plan plan() {
    return values.plan();
  }

  YamlNode get(String key) {
    return value.get(key);
  }

  boolean refused() {
    return step.get("refused").flag();
  }

  /** Who acts: whoever {@code as} names, a role or a facility, or else the usual actor. */
  Actor actor(Actor usual) {
    return step.get("as").or(usual, this::named);
  }

  Actor actor(String usualRole) {
    return actor(Actor.of(usualRole));
  }

  Actor named(YamlNode node) {
    List<String> choices = new ArrayList<>(Roles.BUILT_IN);
    choices.addAll(plan().roles().keySet());
    choices.addAll(plan().facilities().keySet());
    String name = node.oneOf(choices, "role or facility");
    return plan().facilities().containsKey(name) ? Actor.hospital(name) : Actor.of(name);
  }

  /** A key that may stand inside the step's value or beside its verb. */
  YamlNode either(String key) {
    return get(key).present() ? get(key) : step.get(key);
  }

  /** Whether the step asks for its approvals, to have them given beside it or by later steps. */
  boolean asks() {
    return leftPending() || !approvers().isEmpty();
  }

  boolean leftPending() {
    return step.get("pending").flag();
  }

  /** Sends a command that may need approvals, and gives or awaits them as the step says. */
  Consumer<ScenarioRun> sending(Command command, Subject about) {
    List<String> approvers = approvers();
    boolean pending = leftPending();
    return session -> {
      if (pending) {
        session.leavePending(command, about, approvers);
      } else {
        session.send(command, approvers);
      }
    };
  }

  List<String> approvers() {
    return either("approved-by").list(YamlNode::text);
  }

  /**
   * The reason given. A step that should succeed needs none written; one that should be refused is
   * sent as it is.
   */
  @Nullable String reason() {
    YamlNode reason = either("reason");
    if (reason.present()) {
      return reason.text();
    }
    return refused() ? null : "Scenario";
  }
}
