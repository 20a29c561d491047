package headroom.rules.language;

import headroom.rules.plan.Band;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Schedule;
import headroom.rules.plan.Status;
import headroom.rules.plan.Transport;
import headroom.rules.yaml.YamlNode;
import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Finds rules that are each well formed, but cannot work as written or with one another. */
final class Consistency {
  private final Plan plan;
  private final YamlNode root;

  private Consistency(Plan plan, YamlNode root) {
    this.plan = plan;
    this.root = root;
  }

  static void check(Plan plan, YamlNode root) {
    Consistency consistency = new Consistency(plan, root);
    consistency.statuses();
    plan.modes().values().forEach(consistency::mode);
    consistency.bands();
    consistency.movement();
  }

  private void statuses() {
    Status normal = plan.normalStatus();
    YamlNode first = root.get("statuses").get(normal.code());
    if (normal.effective() != EffectiveStatus.OPEN) {
      first.problem(
          "The first status is the normal one, so it must be open.",
          "Put a status with 'effective: open' first.");
    }
    for (String key :
        List.of(
            "services",
            "for",
            "only-at",
            "only-during",
            "only-if",
            "at-once",
            "clears",
            "stacks",
            "renewals",
            "expires-after",
            "at-most",
            "rest",
            "budget")) {
      if (first.get(key).present()) {
        first
            .get(key)
            .problem("The normal status cannot be limited by '" + key + "'.", "Leave it out.");
      }
    }
    for (Status status : plan.statuses().values()) {
      YamlNode node = root.get("statuses").get(status.code());
      if (status.effective() == EffectiveStatus.LIMITED
          && status.services().isEmpty()
          && status.isForAll()
          && status.advice().isEmpty()
          && !status.requires().contains(Status.Field.AFFECTS)
          && !status.recommends().contains(Status.Field.AFFECTS)) {
        node.problem(
            "A limited status turns nobody away unless it names the needs affected.",
            "Add 'requires: [affects]'.");
      }
      if (status.advice().stream()
          .limit(Math.max(0, status.advice().size() - 1))
          .anyMatch(this::coversAll)) {
        node.get("advice")
            .problem("A line for every patient hides the lines after it.", "Put it last.");
      }
      if (status.effective() == EffectiveStatus.CLOSED && !status.isForAll()) {
        node.get("for")
            .problem(
                "A closed ED takes nobody.",
                "Use 'effective: limited' for a status that turns away some patients.");
      }
      if (status.clears().stream()
          .anyMatch(
              code ->
                  code.equals(status.code())
                      || code.equals(normal.code())
                      || plan.status(code).effective() == EffectiveStatus.CLOSED)) {
        node.get("clears")
            .problem(
                "A status cannot clear itself, the normal status or a closure.", "Leave that out.");
      }
      if (node.get("renewals").present() && status.limits().expiresAfter() == null) {
        node.get("renewals")
            .problem(
                "This status does not expire, so there is nothing to renew.",
                "Add 'expires-after'.");
      }
      if (status.effective() == EffectiveStatus.CLOSED && !status.advice().isEmpty()) {
        root.get("statuses")
            .get(status.code())
            .get("advice")
            .problem(
                "A closed ED takes nobody, so it has no advice.",
                "Use 'effective: diverting' for a status with exceptions.");
      }
    }
  }

  private boolean coversAll(Status.Exemption line) {
    return line.patients().equals(PatientClass.EVERYONE)
        && line.unlessApprovedBy() == null
        && plan.eds().stream().allMatch(ed -> line.at().contains(ed.id()));
  }

  private void mode(Mode mode) {
    YamlNode node = root.get("modes").get(mode.code());
    Set<String> chain = new HashSet<>();
    for (Mode level = mode; level.includes() != null; level = plan.mode(level.includes())) {
      if (!chain.add(level.code())) {
        node.get("includes")
            .problem(
                "These levels include one another in a circle.",
                "The lowest level includes nothing.");
        break;
      }
    }
    Mode.Ending ends = mode.ends();
    if (ends.withCondition() && mode.when() == null) {
      node.get("ends")
          .problem("This mode has no condition to end with.", "Leave out 'with-condition'.");
    }
    if (mode.by().isEmpty() && !ends.byItself()) {
      node.problem(
          "Nothing ends this mode.", "Add 'ends', or name in 'by' a role that may end it.");
    }
    if (mode.start() == Mode.Start.AUTOMATIC && !mode.approval().isEmpty()) {
      node.get("approval")
          .problem("An automatic mode waits for no approval.", "Use 'start: proposed'.");
    }
    Mode.Order order = mode.routing().order();
    if (order != null
        && !order.turns().stream()
            .allMatch(turn -> mode.overrides().appliesTo().ids().containsAll(turn.ids()))) {
      node.get("rotates")
          .problem(
              "The order names an ED that the mode does not apply to.", "Add it to 'applies-to'.");
    }
    if (order == null && mode.routing().rotates()) {
      ratios(mode, node.get("rotates"));
    }
    if (mode.when() instanceof Mode.Figure sum && sum.reporting() > sum.among().ids().size()) {
      node.get("when")
          .get("reporting")
          .problem("There are not so many facilities to report.", "Lower 'reporting'.");
    }
    if (ends.withCondition()
        && mode.when() instanceof Mode.Count count
        && mode.overrides().clears().containsAll(count.statuses())
        && mode.overrides().appliesTo().ids().containsAll(count.among().ids())) {
      node.get("ends")
          .problem(
              "This mode clears what it counts, so it would end as it starts.",
              "End it by 'at' or 'after', or mask instead of clearing.");
    }
    if (ends.survey() != null
        && ends.survey().decideAfter().compareTo(shortestGap(ends.survey().at())) >= 0) {
      node.get("ends")
          .get("survey")
          .problem("A survey would open before the last is counted.", "Shorten 'decide-after'.");
    }
    overrides(mode, node);
    if (mode.when() instanceof Mode.Count count) {
      threshold(mode, count, node.get("when").get("at-least"));
    }
  }

  /** An ED with no ratio has no limit. That suits one for some patients only, such as children. */
  private void ratios(Mode mode, YamlNode rotates) {
    List<Facility> members =
        mode.overrides().appliesTo().ids().stream().map(plan::facility).toList();
    if (members.stream().allMatch(ed -> ed.ratio() == 0)) {
      rotates.problem("No ED in this rotation has a ratio.", "Give each one a 'ratio'.");
      return;
    }
    members.stream()
        .filter(
            ed ->
                ed.isEd()
                    && ed.ratio() == 0
                    && ed.takes().equals(PatientClass.EVERYONE)
                    && ed.suits().equals(PatientClass.EVERYONE))
        .forEach(
            ed ->
                rotates.problem(
                    "'" + ed.id() + "' has no ratio, so it would take any number of patients.",
                    "Give it a 'ratio', or leave it out of 'applies-to'."));
  }

  private void overrides(Mode mode, YamlNode node) {
    Mode.Overrides overrides = mode.overrides();
    Set<String> seen = new HashSet<>();
    Map<String, Collection<String>> byKey =
        new TreeMap<>(
            Map.of(
                "masks",
                overrides.masks(),
                "clears",
                overrides.clears(),
                "converts",
                overrides.converts().keySet()));
    byKey.forEach(
        (key, codes) -> {
          for (String code : codes) {
            if (plan.status(code).effective() == EffectiveStatus.CLOSED) {
              node.get(key).problem("No mode may open a closed ED.", "Leave out '" + code + "'.");
            } else if (code.equals(plan.normalStatus().code())) {
              node.get(key)
                  .problem(
                      "A mode cannot override the normal status.", "Leave out '" + code + "'.");
            } else if (!seen.add(code)) {
              node.get(key)
                  .problem(
                      "This mode treats '" + code + "' in two ways.",
                      "Mask it, clear it or convert it.");
            }
          }
        });
    for (String target : overrides.converts().values()) {
      if (overrides.converts().containsKey(target) || overrides.clears().contains(target)) {
        node.get("converts")
            .problem(
                "'" + target + "' would itself be converted or cleared.",
                "Convert straight to the final status.");
      }
    }
  }

  private void threshold(Mode mode, Mode.Count count, YamlNode at) {
    long able =
        count.among().ids().stream()
            .filter(
                id ->
                    count.statuses().stream()
                        .anyMatch(status -> plan.status(status).onlyAt().contains(id)))
            .count();
    if (count.atLeast() > able) {
      at.problem(
          "This threshold is unreachable: it needs "
              + count.atLeast()
              + " facilities, and only "
              + able
              + " can show these statuses.",
          "Lower 'at-least', or widen 'among'.");
      return;
    }
    for (Mode other : plan.modes().values()) {
      if (!other.code().equals(mode.code())
          && other.start() == Mode.Start.AUTOMATIC
          && other.when() instanceof Mode.Count earlier
          && earlier.atLeast() < count.atLeast()
          && !earlier.sameStatus()
          && earlier.statuses().containsAll(count.statuses())
          && earlier.among().ids().containsAll(count.among().ids())
          && other.overrides().clears().containsAll(count.statuses())
          && other.overrides().appliesTo().ids().containsAll(count.among().ids())) {
        at.problem(
            "This threshold is unreachable: '"
                + other.code()
                + "' clears these statuses at "
                + earlier.atLeast()
                + ".",
            "Lower 'at-least', or change that mode.");
      }
    }
  }

  /** A band, and where it is written. */
  private record Placed(String name, Band band, YamlNode node) {}

  private void bands() {
    Map<List<?>, List<Placed>> scales = new LinkedHashMap<>();
    for (Status status : plan.statuses().values()) {
      Band band = status.band();
      if (band != null) {
        scales
            .computeIfAbsent(List.of("status", band.measure()), scale -> new ArrayList<>())
            .add(
                new Placed(
                    status.code(), band, root.get("statuses").get(status.code()).get("band")));
      }
    }
    for (Mode mode : plan.modes().values()) {
      if (mode.when() instanceof Mode.Figure figure) {
        scales
            .computeIfAbsent(
                List.of("mode", figure.band().measure(), figure.among().ids()),
                scale -> new ArrayList<>())
            .add(
                new Placed(
                    mode.code(), figure.band(), root.get("modes").get(mode.code()).get("when")));
      }
    }
    scales.forEach(
        (scale, bands) -> {
          bands.sort(Comparator.comparingInt(placed -> placed.band().from()));
          for (int i = 1; i < bands.size(); i++) {
            adjoin(bands.get(i - 1), bands.get(i), scale.get(0).equals("mode"));
          }
        });
  }

  /** Modes can be active together, so theirs may be open above; a facility has only one status. */
  private static void adjoin(Placed lower, Placed upper, boolean mayBeOpen) {
    Integer top = lower.band().below();
    int from = upper.band().from();
    String fix = "Make 'below' of '" + lower.name() + "' equal 'from' of '" + upper.name() + "'.";
    if (top != null && top < from) {
      upper
          .node()
          .problem(
              "There is a gap between bands: nothing covers " + top + " up to " + from + ".", fix);
    } else if (top == null ? !mayBeOpen : top > from) {
      upper.node().problem("This band overlaps that of '" + lower.name() + "'.", fix);
    }
  }

  private void movement() {
    if (plan.eds().isEmpty()) {
      root.get("facilities")
          .problem("The plan has no emergency department.", "Add a facility of kind ed.");
    }
    for (Facility facility : plan.facilities().values()) {
      if (!facility.isEd() && facility.ratio() > 0) {
        root.get("facilities")
            .get(facility.id())
            .get("ratio")
            .problem("Only an ED can have a ratio.", "Leave it out.");
      }
      Transport transport = plan.transport();
      if (transport != null
          && facility.hasStatus()
          && transport.tiers().stream().noneMatch(tiers -> tiers.from().contains(facility.id()))) {
        root.get("transport")
            .get("tiers")
            .problem(
                "No tiers cover moves from '" + facility.id() + "'.",
                "Add a last entry with no 'from'.");
      }
    }
  }

  private static Duration shortestGap(Schedule schedule) {
    List<LocalTime> times = schedule.times();
    Duration gap =
        Duration.ofDays(1).minus(Duration.between(times.get(0), times.get(times.size() - 1)));
    for (int i = 1; i < times.size(); i++) {
      gap = Collections.min(List.of(gap, Duration.between(times.get(i - 1), times.get(i))));
    }
    return gap;
  }
}
