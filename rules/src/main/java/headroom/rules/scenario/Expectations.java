package headroom.rules.scenario;

import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Roles;
import headroom.rules.scenario.Driver.Board;
import headroom.rules.values.Coded;
import headroom.rules.yaml.Spelling;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads an {@code expect} step, and holds the checks of the plan's situation. */
final class Expectations {
  private final StepValues values;
  private final List<BiConsumer<ScenarioRun, Board>> checks = new ArrayList<>();

  private Expectations(StepValues values) {
    this.values = values;
  }

  static Consumer<ScenarioRun> read(StepValues values, YamlNode node) {
    node.required()
        .keys(
            "declared statuses assumed effective services modes due overdue counts ratios approvals advice assignment beds missions units allowances forecast notices roll-call incident blinded casualties room");
    Expectations situation = new Expectations(values);
    situation.situation(node);
    List<Consumer<ScenarioRun>> others = new ArrayList<>(MovementChecks.read(values, node));
    others.addAll(RecordChecks.read(node));
    others.addAll(IncidentSteps.expectations(values, node));
    return session -> {
      if (!situation.checks.isEmpty()) {
        Board board = session.driver.board();
        situation.checks.forEach(check -> check.accept(session, board));
      }
      others.forEach(check -> check.accept(session));
    };
  }

  private void situation(YamlNode node) {
    perFacility(node, "declared", YamlNode::text, (board, id) -> ed(board, id).declared());
    perFacility(node, "effective", YamlNode::text, (board, id) -> ed(board, id).effective());
    perFacility(node, "assumed", YamlNode::flag, (board, id) -> ed(board, id).assumed());
    perFacility(
        node,
        "statuses",
        codes -> new TreeSet<>(codes.list(YamlNode::text)),
        (board, id) ->
            ed(board, id).standing().stream()
                .filter(code -> !code.equals(values.plan().normalStatus().code()))
                .collect(Collectors.toCollection(TreeSet::new)));
    perFacility(node, "overdue", YamlNode::flag, (board, id) -> ed(board, id).overdue());
    perFacility(
        node,
        "services",
        services -> new TreeMap<>(StepValues.map(services, YamlNode::text)),
        (board, id) -> new TreeMap<>(ed(board, id).services()));
    perFacility(
        node, "counts", StepValues::integer, (board, id) -> board.counts().getOrDefault(id, 0));
    perFacility(
        node, "ratios", StepValues::integer, (board, id) -> board.ratios().getOrDefault(id, 0));
    if (node.entries().containsKey("modes")) {
      Map<String, String> modes =
          new TreeMap<>(
              StepValues.map(
                  node.get("modes"),
                  stage -> stage.oneOf(List.of("proposed", "active"), "state of a mode")));
      checks.add((session, board) -> Mismatch.check("modes", modes, new TreeMap<>(board.modes())));
    }
    if (node.entries().containsKey("approvals")) {
      List<String> roles = node.get("approvals").list(YamlNode::text).stream().sorted().toList();
      checks.add(
          (session, board) ->
              Mismatch.check(
                  "approvals",
                  roles,
                  board.duties().stream()
                      .filter(duty -> duty.code().equals(DutyKind.APPROVAL.code()))
                      .map(Driver.Owed::owner)
                      .sorted()
                      .toList()));
    }
    node.get("due").entries().forEach(this::due);
  }

  private void due(String owner, YamlNode duties) {
    if (!Roles.BUILT_IN.contains(owner) && !values.plan().roles().containsKey(owner)) {
      known(owner, duties);
    }
    duties
        .keys(String.join(" ", Coded.codes(DutyKind.class)))
        .entries()
        .forEach(
            (code, time) -> {
              String expected =
                  time.or("none", YamlNode::text).equals("none")
                      ? null
                      : values.local(values.instant(time));
              checks.add(
                  (session, board) ->
                      Mismatch.check(
                          owner + " " + code + " due",
                          expected,
                          board.duties().stream()
                              .filter(
                                  duty -> duty.owner().equals(owner) && duty.code().equals(code))
                              .flatMap(duty -> Stream.ofNullable(duty.due()))
                              .min(Comparator.naturalOrder())
                              .map(values::local)
                              .orElse(null)));
            });
  }

  private void perFacility(
      YamlNode parent,
      String key,
      Function<YamlNode, Object> expected,
      BiFunction<Board, String, Object> found) {
    parent
        .get(key)
        .entries()
        .forEach(
            (id, node) -> {
              known(id, node);
              Object value = expected.apply(node);
              checks.add(
                  (session, board) ->
                      Mismatch.check(id + " " + key, value, found.apply(board, id)));
            });
  }

  private void known(String facility, YamlNode at) {
    Set<String> facilities = values.plan().facilities().keySet();
    if (!facilities.contains(facility)) {
      at.problem("Unknown facility " + at.name() + ".", Spelling.suggest(facility, facilities));
    }
  }

  private static Driver.Ed ed(Board board, String facility) {
    Driver.Ed ed = board.facilities().get(facility);
    if (ed == null) {
      throw new Mismatch("a status for " + facility, "it is a station, which has none");
    }
    return ed;
  }
}
