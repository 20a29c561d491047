package headroom.rules.engine.mode;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.ModeEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Mode;
import headroom.rules.plan.NoticeRule;
import headroom.rules.values.Words;
import headroom.rules.view.Activation;
import headroom.rules.view.Duty;
import headroom.rules.view.Subject;
import headroom.rules.yaml.Spelling;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The life of a mode: proposed, started with the levels below it, ended with those above. */
public final class Modes {
  private Modes() {}

  public static void start(PlanTurn turn, Command.StartMode command) {
    Mode mode = byHand(turn, command.actor(), command.mode(), "start");
    if (turn.ledger.active(mode.code())) {
      throw Refuse.illegal(
          mode.rule(), mode.display() + " is already active.", List.of("end-mode"));
    }
    ModeEntry proposal = turn.ledger.modes.get(mode.code());
    String reason = reason(mode, command.reason(), proposal == null);
    List<String> approvers =
        turn.plan.levelsUpTo(mode).stream()
            .filter(level -> !turn.ledger.active(level.code()))
            .flatMap(level -> level.approval().stream())
            .distinct()
            .toList();
    if (Approvals.given(turn, command, approvers, null, mode.rule(), "start " + mode.display())) {
      String how =
          (proposal == null ? "Started by " : proposal.reason + " Confirmed by ")
              + command.actor().id();
      start(
          turn,
          mode,
          how + reason,
          ModeTriggers.read(turn.plan, turn.ledger, mode)
              .filter(ModeTriggers.Reading::met)
              .isEmpty());
    }
  }

  public static void end(PlanTurn turn, Command.EndMode command) {
    Mode mode = byHand(turn, command.actor(), command.mode(), "end");
    ModeEntry entry = turn.ledger.modes.get(mode.code());
    if (entry == null) {
      throw Refuse.illegal(
          mode.rule(), mode.display() + " is neither active nor proposed.", List.of("start-mode"));
    }
    String reason = reason(mode, command.reason(), entry.active());
    above(turn, mode).forEach(level -> ModeTriggers.dismiss(turn, level));
    ModeTriggers.dismiss(turn, mode);
    Approvals.stoodDown(turn, mode);
    end(
        turn,
        mode,
        (entry.active() ? "Ended by " : "Turned down by ") + command.actor().id() + reason);
  }

  private static Mode byHand(PlanTurn turn, Actor actor, String code, String verb) {
    Mode mode = turn.plan.modes().get(code);
    if (mode == null) {
      throw Refuse.unknown(
          "mode",
          "Plan "
              + turn.plan.id()
              + " has no mode "
              + Check.quote(code)
              + ". "
              + Spelling.suggest(code, turn.plan.modes().keySet()));
    }
    if (mode.by().isEmpty()) {
      throw Refuse.against(
          mode.rule(),
          mode.display() + " starts and ends by rule; nobody may " + verb + " it by hand.");
    }
    Check.role(actor, mode.by(), mode.rule(), verb + " " + mode.display());
    return mode;
  }

  /** The end of a sentence that gives the reason, if there is one. */
  private static String reason(Mode mode, @Nullable String given, boolean byHand) {
    String reason =
        byHand && mode.needsReason()
            ? Check.required(mode.rule(), "reason", given)
            : Check.text("reason", given);
    return reason == null ? "." : ": " + Words.sentence(reason);
  }

  static void propose(PlanTurn turn, Mode mode, String facts) {
    ModeEntry entry = entry(turn, mode);
    entry.proposed = turn.now;
    entry.reason = facts;
    log(turn, entry, mode, mode.display() + " proposed. " + facts);
    DutyEntry duty =
        DutyBook.open(
            turn,
            DutyKind.CONFIRM_MODE,
            mode.rule(),
            "Confirm or turn down " + mode.display() + ". " + facts,
            null);
    duty.role = mode.by().get(0);
    duty.about = subject(mode);
    announce(turn, NoticeRule.Event.MODE_PROPOSED, mode, facts, Map.of());
  }

  public static void start(PlanTurn turn, Mode mode, String reason, boolean unconditional) {
    List<Mode> levels = turn.plan.levelsUpTo(mode);
    ModeEntry incident = entry(turn, levels.get(0));
    for (Mode level : levels) {
      ModeEntry entry = entry(turn, level);
      if (entry.active()) {
        continue;
      }
      entry.stage = Activation.Stage.ACTIVE;
      entry.start = turn.now;
      entry.reason = reason;
      entry.incident = incident.id;
      entry.unconditional = unconditional;
      schedule(turn, entry, level);
      log(turn, entry, level, level.display() + " started. " + reason);
      DutyBook.close(turn, confirmation(level), Duty.Stage.COMPLETED, "Confirmed.");
      Approvals.overtaken(turn, subject(level));
    }
    Instant end = entry(turn, mode).scheduledEnd;
    announce(
        turn,
        NoticeRule.Event.MODE_STARTED,
        mode,
        reason,
        Map.of("until", end == null ? "further notice" : turn.time(end)));
    turn.modesChanged = true;
  }

  /** Sets an active mode's end from its start, and its next survey from now. */
  public static void schedule(PlanTurn turn, ModeEntry entry, Mode mode) {
    Instant start = requireNonNull(entry.start);
    Mode.Ending ends = mode.ends();
    List<Instant> times = new ArrayList<>();
    if (ends.at() != null) {
      times.add(ends.at().next(start));
    }
    if (ends.after() != null) {
      times.add(start.plus(ends.after()));
    }
    entry.scheduledEnd = times.isEmpty() ? null : Collections.min(times);
    entry.nextSurvey = ends.survey() == null ? null : ends.survey().at().next(turn.now);
  }

  /** Ends a mode with the levels above it, or withdraws its proposal. */
  public static void end(PlanTurn turn, Mode mode, String reason) {
    ModeEntry entry = requireNonNull(turn.ledger.modes.get(mode.code()));
    if (!entry.active()) {
      close(turn, mode, Activation.Stage.WITHDRAWN, reason);
      return;
    }
    List<Mode> ending = new ArrayList<>(above(turn, mode));
    ending.add(mode);
    ending.forEach(level -> close(turn, level, Activation.Stage.ENDED, reason));
    if (mode.includes() == null) {
      announce(turn, NoticeRule.Event.MODE_ENDED, ending.get(0), reason, Map.of());
    } else {
      announce(
          turn,
          NoticeRule.Event.MODE_LOWERED,
          ending.get(0),
          reason,
          Map.of("remaining", turn.plan.mode(mode.includes()).display()));
    }
    turn.modesChanged = true;
  }

  /** The active levels that include a mode, highest first. */
  static List<Mode> above(PlanTurn turn, Mode mode) {
    return turn.ledger.activeModes(turn.plan).stream()
        .filter(
            other ->
                !other.code().equals(mode.code())
                    && turn.plan.levelsUpTo(other).stream()
                        .anyMatch(level -> level.code().equals(mode.code())))
        .sorted(Comparator.comparingInt(other -> -turn.plan.levelsUpTo(other).size()))
        .toList();
  }

  public static void fireDeadlines(PlanTurn turn) {
    for (Mode mode : turn.plan.modes().values()) {
      ModeEntry entry = turn.ledger.modes.get(mode.code());
      if (entry != null && turn.due(entry.scheduledEnd)) {
        end(turn, mode, "Its time ran out at " + turn.time(turn.now) + ".");
      }
    }
  }

  public static Subject subject(Mode mode) {
    return new Subject(Subject.Kind.MODE, mode.code());
  }

  static Predicate<DutyEntry> confirmation(Mode mode) {
    return duty -> duty.code == DutyKind.CONFIRM_MODE && subject(mode).equals(duty.about);
  }

  private static void close(PlanTurn turn, Mode mode, Activation.Stage stage, String reason) {
    ModeEntry entry = entry(turn, mode);
    entry.stage = stage;
    entry.end = turn.now;
    entry.nextSurvey = null;
    entry.surveyDecision = null;
    log(turn, entry, mode, mode.display() + " " + stage.code() + ". " + reason);
    turn.ledger.modes.remove(mode.code());
    DutyBook.cancel(turn, duty -> subject(mode).equals(duty.about), reason);
    if (stage == Activation.Stage.ENDED) {
      OwedUpdates.modeEnded(turn, mode);
    }
  }

  private static ModeEntry entry(PlanTurn turn, Mode mode) {
    return turn.ledger.modes.computeIfAbsent(
        mode.code(),
        code -> {
          ModeEntry entry = new ModeEntry();
          entry.id = turn.ledger.nextId("mode");
          entry.incident = entry.id;
          entry.mode = code;
          return entry;
        });
  }

  /** Adds a line to the activation's record, and to that of the incident it is part of. */
  static void log(PlanTurn turn, ModeEntry entry, Mode mode, String text) {
    for (ModeEntry record : turn.ledger.modes.values()) {
      if (record.id.equals(entry.id) || record.id.equals(entry.incident)) {
        record.log(turn.now, text);
        turn.touch(record, new RuleReason(mode.rule(), text));
      }
    }
  }

  private static void announce(
      PlanTurn turn, NoticeRule.Event event, Mode mode, String reason, Map<String, String> more) {
    Notices.send(
        turn,
        event,
        mode.code(),
        subject(mode),
        Copies.putAll(
            more, Map.of("mode", mode.display(), "about", mode.about(), "reason", reason)));
  }
}
