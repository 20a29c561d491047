package headroom.rules.replay;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.Engine;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import headroom.rules.view.Activation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a log of statuses through a plan, to find when its modes would have held. A log gives no
 * reasons or approvals, so each is taken as given. A proposal is confirmed at once if the mode can
 * end by itself; otherwise the time for which it stood is reported. Nobody answers a survey.
 */
public final class LogReplay {
  /** How long past the log's end a mode is followed, to see whether it ends. */
  private static final Duration TAIL = Duration.ofDays(31);

  private final Plan plan;
  private final Actor actor;
  private final Map<String, Span> spans = new LinkedHashMap<>();
  private final List<Skipped> skipped = new ArrayList<>();

  /** The row whose status stands, for each facility and service. */
  private final Map<List<?>, Row> standing = new HashMap<>();

  private PlanState state;

  /** One stretch in one status. {@code number} is for messages, and {@code end} may be open. */
  public record Row(
      int number, String facility, String status, Instant start, @Nullable Instant end) {}

  /** A time during which a mode held. It has no end if nothing in the log or the plan ends it. */
  public record Span(String mode, Instant start, @Nullable Instant end) {}

  /** A row that the plan would have refused. */
  public record Skipped(Row row, String reason) {}

  /** The spans in order of their start, and the rows left out. */
  public record Result(List<Span> spans, List<Skipped> skipped) {}

  /** At one instant, what frees a place in a count comes before what takes one. */
  private enum Phase {
    END,
    REPLACE,
    START,
    END_AT_ONCE
  }

  private record Event(Instant at, Phase phase, Row row) {}

  private LogReplay(Plan plan, Instant start) {
    this.plan = plan;
    Set<String> roles = new HashSet<>(Roles.BUILT_IN);
    roles.addAll(plan.roles().keySet());
    this.actor = new Actor("replay", roles, Set.of());
    this.state = Engine.start(plan, start).state();
  }

  /** Replays rows, in any order, whose facilities and statuses are the plan's. */
  public static Result run(Plan plan, List<Row> rows) {
    LogReplay replay =
        new LogReplay(
            plan,
            rows.stream().map(Row::start).min(Comparator.naturalOrder()).orElse(Instant.EPOCH));
    replay.events(rows).forEach(replay::play);
    replay.advance(replay.state.clock().plus(TAIL));
    return new Result(
        replay.spans.values().stream().sorted(Comparator.comparing(Span::start)).toList(),
        List.copyOf(replay.skipped));
  }

  private List<Event> events(List<Row> rows) {
    Set<List<?>> starts = new HashSet<>();
    Set<List<?>> ends = new HashSet<>();
    for (Row row : rows) {
      starts.add(List.of(key(row), row.start()));
      ends.add(Arrays.asList(key(row), row.end()));
    }
    List<Event> events = new ArrayList<>();
    for (Row row : rows) {
      events.add(
          new Event(
              row.start(),
              ends.contains(List.of(key(row), row.start())) ? Phase.REPLACE : Phase.START,
              row));
      Instant end = row.end();
      if (end != null) {
        // A row that another follows without a break is ended only if that one is refused.
        events.add(
            new Event(
                end, starts.contains(List.of(key(row), end)) ? Phase.END_AT_ONCE : Phase.END, row));
      }
    }
    events.sort(Comparator.comparing(Event::at).thenComparing(Event::phase));
    return events;
  }

  private void play(Event event) {
    advance(event.at());
    Row row = event.row();
    Status status = plan.status(row.status());
    String service = status.services().isEmpty() ? null : status.services().get(0);
    if (event.phase() == Phase.START || event.phase() == Phase.REPLACE) {
      apply(declaration(row, status, service))
          .ifPresentOrElse(
              refusal -> skipped.add(new Skipped(row, refusal.message())),
              () -> standing.merge(key(row), row, LogReplay::lasting));
    } else if (standing.remove(key(row), row)) {
      ending(row, service).ifPresent(refusal -> skipped.add(new Skipped(row, refusal.message())));
    }
  }

  /**
   * A row's end leaves the facility's other statuses standing. One that a rule has ended needs no
   * ending.
   */
  private Optional<Refusal> ending(Row row, @Nullable String service) {
    String shown =
        Stream.concat(
                Stream.of(row.status()),
                plan.modes().values().stream()
                    .flatMap(
                        mode -> Stream.ofNullable(mode.overrides().converts().get(row.status()))))
            .filter(
                code ->
                    !code.equals(plan.normalStatus().code())
                        && state.ledger().site(row.facility()).stands(service, code))
            .findFirst()
            .orElse(null);
    return shown == null
        ? Optional.empty()
        : apply(
            new Command.Declare(
                actor,
                row.facility(),
                plan.normalStatus().code(),
                service,
                "Replay",
                "Replay",
                List.of(),
                null,
                null,
                null,
                false,
                shown));
  }

  /** A row that lies inside another of the same status does not end it. */
  private static Row lasting(Row outer, Row inner) {
    return outer.status().equals(inner.status())
            && outer.end() != null
            && inner.end() != null
            && outer.end().isAfter(inner.end())
        ? outer
        : inner;
  }

  private Command declaration(Row row, Status status, @Nullable String service) {
    String reason = status.reasons().isEmpty() ? "Replay" : status.reasons().get(0);
    return new Command.Declare(
        actor,
        row.facility(),
        status.code(),
        service,
        reason,
        "Replay",
        plan.needCodes(),
        null,
        null,
        null,
        false);
  }

  private List<?> key(Row row) {
    Status status = plan.status(row.status());
    return List.of(
        row.facility(),
        status.services(),
        status.patients(),
        status.stacks()
                || status.effective() == EffectiveStatus.LIMITED
                || !status.sharesPartyWith(plan.normalStatus())
            ? status.code()
            : "");
  }

  /** Moves one deadline at a time, so that a proposal is confirmed at the instant it is made. */
  private void advance(Instant to) {
    while (state.clock().isBefore(to.truncatedTo(ChronoUnit.MILLIS))) {
      keep(Engine.advance(plan, state, Engine.nextDeadline(state).filter(to::isAfter).orElse(to)));
    }
  }

  private Optional<Refusal> apply(Command command) {
    Outcome outcome = Engine.apply(plan, state, command, state.clock());
    if (outcome instanceof StateChange change) {
      keep(change);
      return Optional.empty();
    }
    return Optional.of((Refusal) outcome);
  }

  private void keep(StateChange change) {
    state = change.state();
    for (Effect effect : change.effects()) {
      if (effect instanceof Effect.ModeChanged changed) {
        Activation mode = changed.activation();
        spans.put(
            mode.id(),
            new Span(
                mode.mode(),
                mode.start() != null ? mode.start() : requireNonNull(mode.proposed()),
                mode.end()));
        if (mode.stage() == Activation.Stage.PROPOSED && plan.mode(mode.mode()).ends().byItself()) {
          apply(new Command.StartMode(actor, mode.mode(), null, false));
        }
      }
    }
  }
}
