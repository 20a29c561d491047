package headroom.rules.scenario;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What one run of a scenario remembers between its steps. */
final class ScenarioRun {
  final Plan plan;
  final Driver driver;

  /** Ids of the notices that an expectation has already accounted for. */
  final Set<String> noticesSeen = new HashSet<>();

  /** Where each run's patient was last said to be. */
  final Map<String, Position> scenes = new HashMap<>();

  Instant now;

  /** The run of the last assignment. */
  String lastRun = "none";

  private final Map<Subject, Subject> requests = new HashMap<>();
  private int runs;
  private boolean warned;

  /** Ends a step whose command was refused. */
  private static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Refused(String message) {
      super(message, null, false, false);
    }
  }

  /** {@code series} keeps apart the runs of scenarios that share a state. */
  ScenarioRun(Plan plan, Driver driver, Instant start, int series) {
    this.runs = series * RunSteps.COUNT_LIMIT;
    this.plan = plan;
    this.driver = driver;
    this.now = start;
  }

  String newRun() {
    return "run-" + ++runs;
  }

  /** The run that a step names: {@code last}, or the id that an {@code assign} step gave. */
  String run(String name) {
    return name.equals("last") ? lastRun : name;
  }

  Driver.Reply send(Command command) {
    Driver.Reply reply = driver.send(command);
    if (reply.refusal() != null) {
      throw new Refused(reply.refusal());
    }
    warned |= reply.warned();
    return reply;
  }

  /**
   * Sends a command, then each role's approval. If it is still pending, it is withdrawn and counts
   * as refused.
   */
  void send(Command command, List<String> approvers) {
    String pending = send(command).pending();
    if (pending == null) {
      return;
    }
    String reason = "it lacks an approval";
    for (String role : approvers) {
      String refusal =
          driver
              .send(
                  new Command.Approve(
                      Actor.of(role), new Subject(Subject.Kind.PENDING, pending), null))
              .refusal();
      reason = refusal != null ? refusal : reason;
    }
    if (driver.send(new Command.Withdraw(command.actor(), pending)).refusal() == null) {
      throw new Refused("Not carried out with the approvals given: " + reason);
    }
  }

  /**
   * Sends a command that must still be waiting for approvals after these roles have given theirs.
   */
  void leavePending(Command command, Subject about, List<String> approvers) {
    String id = send(command).pending();
    if (id == null) {
      throw new Mismatch("a request that awaits approval", "it was carried out");
    }
    Subject request = new Subject(Subject.Kind.PENDING, id);
    requests.put(about, request);
    approvers.forEach(role -> send(new Command.Approve(Actor.of(role), request, null)));
  }

  /**
   * The request that a step left pending about a facility or a mode, or else that subject itself.
   */
  Subject requestAbout(Subject about) {
    return requests.getOrDefault(about, about);
  }

  void expectAccepted(Consumer<ScenarioRun> action, @Nullable Boolean warning) {
    warned = false;
    try {
      action.accept(this);
    } catch (Refused refused) {
      throw new Mismatch("the step is accepted", "refused: " + refused.getMessage());
    }
    if (warning != null) {
      Mismatch.check("warned", warning, warned);
    }
  }

  void expectRefused(Consumer<ScenarioRun> action, String because) {
    Driver.Board before = driver.board();
    String last = lastRun;
    try {
      action.accept(this);
    } catch (Refused refused) {
      lastRun = last;
      if (!requireNonNull(refused.getMessage()).contains(because)) {
        throw new Mismatch(
            "a refusal that says '" + because + "'", "refused: " + refused.getMessage());
      }
      if (!driver.board().equals(before)) {
        throw new Mismatch("a refusal that changes nothing", "refused, but the situation changed");
      }
      return;
    }
    throw new Mismatch("the step is refused", "it was accepted");
  }
}
