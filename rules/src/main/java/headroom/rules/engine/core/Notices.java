package headroom.rules.engine.core;

import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.NoticeRule.Event;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Notice;
import headroom.rules.view.Subject;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sends the plan's notices, and tracks those whose receipt must be confirmed. */
public final class Notices {
  /** An older notice has been overtaken many times over, and stays unconfirmed in the record. */
  private static final int UNCONFIRMED_KEPT = 30;

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z]+)}");

  /** The rule and the channel of a broadcast. */
  private static final String BROADCAST = "broadcast";

  /** Half a minute on the radio, and three lines on a wall. */
  private static final int BROADCAST_LENGTH = 500;

  private Notices() {}

  /** Sends every notice that the plan has for an event about this status or mode. */
  public static void send(
      PlanTurn turn, Event event, String code, Subject about, Map<String, String> values) {
    for (NoticeRule rule : turn.plan.notices()) {
      if (rule.when() == event && (rule.about().isEmpty() || rule.about().contains(code))) {
        Map<String, String> all = Copies.putAll(Map.of("time", turn.time(turn.now)), values);
        String text =
            PLACEHOLDER
                .matcher(rule.text())
                .replaceAll(
                    match -> Matcher.quoteReplacement(all.getOrDefault(match.group(1), "")));
        post(
            turn,
            new Notice(
                turn.ledger.nextId("notice"),
                "notices." + rule.id(),
                turn.now,
                rule.to(),
                rule.channels(),
                text.replaceAll(" {2,}", " ").strip(),
                about,
                rule.confirmedBy(),
                Map.of()),
            "Sent.");
      }
    }
  }

  /** Sends a notice that no plan may leave out, to some roles. */
  public static void alert(PlanTurn turn, RuleReason why, Subject about, String... roles) {
    alert(turn, why, about, List.of(roles), List.of());
  }

  /** Sends a notice that no plan may leave out, to some roles and facilities. */
  public static void alert(
      PlanTurn turn,
      RuleReason why,
      Subject about,
      List<String> roles,
      Collection<String> facilities) {
    List<Recipient> audience =
        Stream.concat(
                roles.stream().map(role -> new Recipient(Recipient.Kind.ROLE, role, role)),
                facilities.stream()
                    .map(id -> new Recipient(Recipient.Kind.FACILITY, id, turn.name(id))))
            .toList();
    post(
        turn,
        new Notice(
            turn.ledger.nextId("notice"),
            why.rule(),
            turn.now,
            audience,
            List.of(),
            why.reason(),
            about,
            List.of(),
            Map.of()),
        "Sent.");
  }

  public static void broadcast(PlanTurn turn, Command.Broadcast command) {
    Check.role(command.actor(), List.of(Roles.DISPATCHER), BROADCAST, "send a broadcast");
    String text =
        Check.required(BROADCAST, "text", Check.text("text", command.text(), BROADCAST_LENGTH));
    List<Recipient> eds =
        turn.plan.eds().stream()
            .map(ed -> new Recipient(Recipient.Kind.FACILITY, ed.id(), ed.name()))
            .toList();
    post(
        turn,
        new Notice(
            turn.ledger.nextId("notice"),
            BROADCAST,
            turn.now,
            Copies.added(eds, new Recipient(Recipient.Kind.ROLE, Roles.EMS, Roles.EMS)),
            List.of(BROADCAST),
            text,
            null,
            command.confirm() ? eds.stream().map(Recipient::id).toList() : List.of(),
            Map.of()),
        "Sent.");
  }

  public static void confirm(PlanTurn turn, Command.ConfirmNotice command) {
    Notice notice = turn.ledger.unconfirmed.get(command.notice());
    if (notice == null) {
      throw Refuse.unknown(
          "notice", "No notice " + Check.quote(command.notice()) + " awaits confirmation.");
    }
    List<String> awaited =
        Copies.removed(notice.confirmationWanted(), notice.confirmed()::containsKey);
    List<String> own =
        Copies.removed(
            awaited,
            id ->
                !command.actor().facilities().contains(id)
                    && !command.actor().roles().contains(id));
    List<String> candidates = own.isEmpty() ? awaited : own;
    String recipient = command.recipient();
    if (recipient == null && candidates.size() > 1) {
      throw Refuse.invalid("recipient", "Say who confirms: " + Words.any(candidates) + ".");
    }
    recipient = recipient == null ? candidates.get(0) : recipient;
    Check.oneOf("recipient", recipient, awaited);
    if (!own.contains(recipient)) {
      Check.role(
          command.actor(),
          List.of(Roles.DISPATCHER),
          notice.rule(),
          "confirm receipt for another recipient");
    }
    post(
        turn,
        new Notice(
            notice.id(),
            notice.rule(),
            notice.sent(),
            notice.audience(),
            notice.channels(),
            notice.text(),
            notice.about(),
            notice.confirmationWanted(),
            Copies.put(notice.confirmed(), recipient, turn.now)),
        turn.name(recipient) + " confirmed receipt.");
  }

  private static void post(PlanTurn turn, Notice notice, String reason) {
    Map<String, Notice> unconfirmed = turn.ledger.unconfirmed;
    if (notice.confirmed().keySet().containsAll(notice.confirmationWanted())) {
      unconfirmed.remove(notice.id());
    } else {
      unconfirmed.put(notice.id(), notice);
    }
    if (unconfirmed.size() > UNCONFIRMED_KEPT) {
      unconfirmed.remove(unconfirmed.keySet().iterator().next());
    }
    turn.emit(
        notice.id(),
        () -> new Effect.NoticeChanged(turn.cause(new RuleReason(notice.rule(), reason)), notice));
  }
}
