package headroom.rules.scenario;

import headroom.rules.scenario.Driver.Message;
import headroom.rules.scenario.Driver.Roll;
import headroom.rules.values.Words;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The expectations about what was put on record: notices, roll calls, incidents and reports. */
final class RecordChecks {
  private RecordChecks() {}

  /**
   * A notice that goes at least to these recipients, by exactly these channels, with these words in
   * it.
   */
  private record Wanted(
      List<String> to,
      @Nullable List<String> channels,
      List<String> says,
      @Nullable Boolean confirmed) {
    boolean matches(Message message) {
      return to.stream().allMatch(id -> Collections.frequency(message.to(), id) == 1)
          && (channels == null || Set.copyOf(channels).equals(Set.copyOf(message.channels())))
          && says.stream().allMatch(message.text()::contains)
          && (confirmed == null || confirmed != message.unconfirmed());
    }

    @Override
    public String toString() {
      return "to "
          + to
          + (channels == null ? "" : " by " + channels)
          + " saying "
          + says
          + (confirmed == null ? "" : ", confirmed: " + confirmed);
    }
  }

  static List<Consumer<ScenarioRun>> read(YamlNode node) {
    List<Consumer<ScenarioRun>> checks =
        new ArrayList<>(node.get("roll-call").list(RecordChecks::rollCall));
    if (node.entries().containsKey("notices")) {
      checks.add(notices(node.get("notices")));
    }
    if (node.get("incident").present()) {
      List<String> beginnings = node.get("incident").list(YamlNode::text);
      checks.add(
          session -> {
            List<String> log = session.driver.incident();
            if (log.size() != beginnings.size()
                || IntStream.range(0, log.size())
                    .anyMatch(i -> !log.get(i).startsWith(beginnings.get(i)))) {
              throw new Mismatch(
                  "an incident record whose lines begin " + beginnings, log.toString());
            }
          });
    }
    if (node.get("blinded").present()) {
      List<String> texts = node.get("blinded").list(YamlNode::text);
      checks.add(
          session ->
              Mismatch.check(
                  "blinded", new TreeSet<>(texts), new TreeSet<>(session.driver.blindedReports())));
    }
    return checks;
  }

  private static Consumer<ScenarioRun> rollCall(YamlNode node) {
    return new FieldChecks<Roll>(node.keys("host open called log statuses"), "roll call")
        .text("host", Roll::host)
        .field("open", YamlNode::flag, Roll::open)
        .text("called", roll -> roll.log().size())
        .some("log", Roll::log)
        .some("statuses", Roll::statuses)
        .of(session -> session.driver.rollCall());
  }

  /**
   * Exactly the notices sent since the last such check, in any order. {@code any} passes over them.
   */
  private static Consumer<ScenarioRun> notices(YamlNode node) {
    boolean any =
        !node.isMapping()
            && node.items().size() == 1
            && !node.items().get(0).isMapping()
            && node.items().get(0).text().equals("any");
    List<Wanted> wanted = any ? List.of() : node.list(RecordChecks::wanted);
    return session -> {
      List<Message> fresh =
          session.driver.notices().stream()
              .filter(message -> session.noticesSeen.add(message.id()))
              .toList();
      if (!any && (fresh.size() != wanted.size() || !paired(wanted, fresh))) {
        throw new Mismatch(
            Words.count(wanted.size(), "notice") + " " + wanted,
            Words.count(fresh.size(), "notice")
                + fresh.stream()
                    .map(
                        sent ->
                            "\n    \""
                                + sent.text()
                                + "\" to "
                                + sent.to()
                                + " by "
                                + sent.channels())
                    .collect(Collectors.joining()));
      }
    };
  }

  private static Wanted wanted(YamlNode node) {
    node.keys("to channels says confirmed");
    return new Wanted(
        node.get("to").list(YamlNode::text),
        node.get("channels").optional(channels -> channels.list(YamlNode::text)),
        node.get("says").list(YamlNode::text),
        node.get("confirmed").optional(YamlNode::flag));
  }

  /** Whether each wanted notice can be given a sent one of its own, by augmenting paths. */
  private static boolean paired(List<Wanted> wanted, List<Message> sent) {
    Map<Message, Wanted> pairs = new HashMap<>();
    return wanted.stream().allMatch(one -> pair(one, sent, pairs, new HashSet<>()));
  }

  private static boolean pair(
      Wanted one, List<Message> sent, Map<Message, Wanted> pairs, Set<Message> tried) {
    for (Message message : sent) {
      if (one.matches(message) && tried.add(message)) {
        Wanted rival = pairs.get(message);
        if (rival == null || pair(rival, sent, pairs, tried)) {
          pairs.put(message, one);
          return true;
        }
      }
    }
    return false;
  }
}
