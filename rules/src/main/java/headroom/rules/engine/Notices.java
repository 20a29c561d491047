package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Mode;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.NoticeRule.Event;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Words;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Notice;
import headroom.rules.view.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends the plan's notices, and tracks those whose receipt must be confirmed. */
final class Notices {
  /** An older notice has been overtaken many times over, and stays unconfirmed in the record. */
  private static final int UNCONFIRMED_KEPT = 30;

  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z]+)}");

  private Notices() {}

  /** Announces each declared status that differs. A mode that only masks one has its own notice. */
  static void statusChanged(Turn turn, FacilityStatus was, FacilityStatus is) {
    Set<String> services = new TreeSet<>(Set.of(""));
    Stream.concat(was.services().stream(), is.services().stream())
        .forEach(declared -> services.add(requireNonNull(declared.service())));
    for (String service : services) {
      Declaration old = StatusViews.declaration(turn.plan, was, service, turn.now);
      Declaration next = StatusViews.declaration(turn.plan, is, service, turn.now);
      if (!old.status().equals(next.status()) || !old.affects().equals(next.affects())) {
        Map<String, String> values =
            describe(
                turn, is.facility(), next.service(), next.status(), next.reason(), next.affects());
        send(
            turn,
            Event.STATUS_CHANGED,
            next.status(),
            new Subject(Subject.Kind.FACILITY, is.facility()),
            With.put(values, "previous", old.display()));
      }
    }
  }

  static void outagePlanned(Turn turn, String facility, SiteEntry.Planned planned) {
    FacilityStatus.Outage outage = planned.outage();
    Map<String, String> values =
        describe(
            turn,
            facility,
            outage.service(),
            outage.status(),
            planned.details().reason(),
            planned.details().affects());
    send(
        turn,
        Event.OUTAGE_PLANNED,
        outage.status(),
        new Subject(Subject.Kind.FACILITY, facility),
        With.put(values, "start", turn.time(outage.start())));
  }

  private static Map<String, String> describe(
      Turn turn,
      String facility,
      @Nullable String service,
      String status,
      @Nullable String reason,
      List<String> affects) {
    return Map.of(
        "facility",
        turn.name(facility),
        "status",
        turn.plan.status(status).display() + (service == null ? "" : " for " + service),
        "reason",
        reason == null
            ? ""
            : sentence("Reason: " + turn.plan.reasons().getOrDefault(reason, reason)),
        "affects",
        affects.isEmpty() ? "" : "Needs affected: " + Words.all(Words.needs(affects)) + ".");
  }

  static void mode(Turn turn, Event event, Mode mode, String reason, Map<String, String> more) {
    send(
        turn,
        event,
        mode.code(),
        Modes.subject(mode),
        With.putAll(more, Map.of("mode", mode.display(), "about", mode.about(), "reason", reason)));
  }

  /** Sends every notice that the plan has for an event about this status or mode. */
  static void send(Turn turn, Event event, String code, Subject about, Map<String, String> values) {
    for (NoticeRule rule : turn.plan.notices()) {
      if (rule.when() == event && (rule.about().isEmpty() || rule.about().contains(code))) {
        Map<String, String> all = With.putAll(Map.of("time", turn.time(turn.now)), values);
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
  static void alert(Turn turn, Why why, Subject about, String... roles) {
    List<Recipient> audience =
        Arrays.stream(roles).map(role -> new Recipient(Recipient.Kind.ROLE, role, role)).toList();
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

  static void confirm(Turn turn, Command.ConfirmNotice command) {
    Notice notice = turn.ledger.unconfirmed.get(command.notice());
    if (notice == null) {
      throw Refuse.unknown(
          "notice", "No notice " + Check.quote(command.notice()) + " awaits confirmation.");
    }
    List<String> awaited =
        With.removed(notice.confirmationWanted(), notice.confirmed()::containsKey);
    List<String> own =
        With.removed(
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
            With.put(notice.confirmed(), recipient, turn.now)),
        turn.name(recipient) + " confirmed receipt.");
  }

  /** The text with a full stop, unless it has its own ending. */
  static String sentence(String text) {
    return text.endsWith(".") || text.endsWith("!") || text.endsWith("?") ? text : text + ".";
  }

  private static void post(Turn turn, Notice notice, String reason) {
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
        () -> new Effect.NoticeChanged(turn.cause(new Why(notice.rule(), reason)), notice));
  }
}
