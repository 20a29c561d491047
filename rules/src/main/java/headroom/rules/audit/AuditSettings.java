package headroom.rules.audit;

import headroom.rules.engine.Views;
import headroom.rules.plan.Band;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Mode;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import headroom.rules.plan.Urgency;
import headroom.rules.scenario.ScenarioDraft;
import headroom.rules.values.Position;
import headroom.rules.view.Tally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * The states of a region in which an audit asks its questions, each reached by a scenario's steps.
 */
final class AuditSettings {
  private final Plan plan;
  private final ScenarioDraft allOpen;
  private final Map<List<String>, Optional<ScenarioDraft>> reached = new HashMap<>();

  AuditSettings(Plan plan) {
    this.plan = plan;
    this.allOpen = ScenarioDraft.of(plan);
  }

  /** Every ED open, and then each mode in force. */
  List<ScenarioDraft> modes() {
    return Stream.concat(
            Stream.of(allOpen),
            plan.modes().values().stream().map(mode -> allOpen.thenAny(start(mode))))
        .filter(draft -> draft.equals(allOpen) || !draft.steps().isEmpty())
        .toList();
  }

  /**
   * A setting with as many EDs in each restrictive status as the plan allows, and with a rotation
   * nearly used up.
   */
  List<ScenarioDraft> strained(ScenarioDraft setting) {
    List<ScenarioDraft> strained = new ArrayList<>();
    for (Status status : restrictive()) {
      strained.add(
          setting.thenAny(
              plan.eds().stream().flatMap(ed -> declaring(ed.id(), status).stream()).toList()));
    }
    List<Tally> rotation =
        Views.situation(plan, setting.state()).rotation().stream()
            .filter(tally -> tally.round() > 0)
            .toList();
    if (!rotation.isEmpty()) {
      Position first = plan.facility(rotation.get(0).facility()).position();
      Tally last =
          Collections.max(
              rotation,
              Comparator.comparingDouble(
                  tally -> first.kilometresTo(plan.facility(tally.facility()).position())));
      strained.add(
          setting.thenAny(
              rotation.stream()
                  .filter(tally -> !tally.equals(last))
                  .map(
                      tally ->
                          "arrive: {facility: "
                              + tally.facility()
                              + ", count: "
                              + tally.ratio()
                              + "}")
                  .toList()));
    }
    return strained;
  }

  /** The statuses that turn some patients away. */
  List<Status> restrictive() {
    return plan.statuses().values().stream()
        .filter(
            status ->
                status.effective().compareTo(EffectiveStatus.LIMITED) >= 0
                    || !status.advice().isEmpty())
        .toList();
  }

  /** A setting in which one more ED shows a status; empty if the plan refuses that. */
  Optional<ScenarioDraft> with(ScenarioDraft setting, String ed, Status status) {
    List<String> steps = declaring(ed, status);
    return reached.computeIfAbsent(
        Stream.concat(setting.steps().stream(), steps.stream()).toList(),
        all -> Optional.of(setting.thenAny(steps)).filter(next -> next.steps().equals(all)));
  }

  /** The reports that pass a status's entry tests, and then the declaration. */
  private List<String> declaring(String facility, Status status) {
    return Stream.concat(
            status.entry().onlyIf().stream().map(band -> report(facility, band, band.from())),
            Stream.of(declare(facility, status)))
        .toList();
  }

  private static String report(String facility, Band band, int value) {
    return "report: {facility: "
        + facility
        + ", figures: {"
        + band.figure()
        + ": "
        + value
        + (band.percentOf() == null ? "" : ", " + band.percentOf() + ": 100")
        + (band.waitingOver() == null
            ? ""
            : ", " + Band.LONGEST_WAIT + ": " + band.waitingOver().toMinutes())
        + "}}";
  }

  private List<String> start(Mode mode) {
    if (!mode.by().isEmpty()) {
      List<String> approvers =
          plan.levelsUpTo(mode).stream()
              .flatMap(level -> level.approval().stream())
              .distinct()
              .toList();
      return List.of("{start-mode: " + mode.code() + approvedBy(approvers) + "}");
    }
    if (mode.when() instanceof Mode.Count count) {
      Status status = plan.status(count.statuses().get(0));
      return count.among().ids().stream()
          .filter(status.onlyAt()::contains)
          .limit(count.atLeast())
          .flatMap(id -> declaring(id, status).stream())
          .toList();
    }
    if (mode.when() instanceof Mode.Figure figure) {
      Band band = figure.band();
      List<String> ids = figure.among().ids();
      return ids.stream()
          .map(
              id ->
                  report(
                      id,
                      band,
                      band.percentOf() != null || id.equals(ids.get(0)) ? band.from() : 0))
          .toList();
    }
    return List.of();
  }

  private String declare(String facility, Status status) {
    StringJoiner fields =
        new StringJoiner(", ").add("facility: " + facility).add("status: " + status.code());
    if (!status.services().isEmpty()) {
      fields.add("service: " + status.services().get(0));
    }
    if (status.requires().contains(Status.Field.REASON) || !status.reasons().isEmpty()) {
      fields.add("reason: " + (status.reasons().isEmpty() ? "Audit" : status.reasons().get(0)));
    }
    if (status.requires().contains(Status.Field.AUTHORIZED_BY)) {
      fields.add("authorized-by: Audit");
    }
    if (status.requires().contains(Status.Field.AFFECTS)
        || status.recommends().contains(Status.Field.AFFECTS)) {
      fields.add(
          "affects: "
              + plan.needs().values().stream()
                  .filter(need -> need.urgency() != Urgency.IMMEDIATE && !need.callsFor().isEmpty())
                  .map(NeedRule::code)
                  .toList());
    }
    String actor = status.by().contains(Roles.HOSPITAL) ? "" : ", as: " + status.by().get(0);
    String beside = actor + approvedBy(status.approval());
    return beside.isEmpty()
        ? "declare: {" + fields + "}"
        : "{declare: {" + fields + "}" + beside + "}";
  }

  private static String approvedBy(List<String> roles) {
    return roles.isEmpty() ? "" : ", approved-by: " + roles;
  }
}
