package headroom.rules.scenario;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Roles;
import headroom.rules.values.Coded;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Subject;
import headroom.rules.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The steps that concern statuses, modes, duties and approvals. */
final class StatusSteps {
  static final Map<String, Function<StepInput, Consumer<ScenarioRun>>> VERBS =
      Map.ofEntries(
          Map.entry("declare", StatusSteps::declare),
          Map.entry("cancel-outage", StatusSteps::cancelOutage),
          Map.entry("report", StatusSteps::report),
          Map.entry("start-mode", step -> mode(step, true)),
          Map.entry("end-mode", step -> mode(step, false)),
          Map.entry("set-ratio", StatusSteps::setRatio),
          Map.entry("approve", step -> decide(step, true)),
          Map.entry("reject", step -> decide(step, false)),
          Map.entry("survey", StatusSteps::survey),
          Map.entry("answer", StatusSteps::answer),
          Map.entry(
              "augment-roll-call",
              step -> send(new Command.AugmentRollCall(step.named(step.value())))),
          Map.entry(
              "start-bed-poll", step -> send(new Command.StartBedPoll(step.named(step.value())))),
          Map.entry("confirm-notices", StatusSteps::confirm),
          Map.entry("quality-report", StatusSteps::qualityReport),
          Map.entry("follow-up", StatusSteps::followUp));

  private StatusSteps() {}

  static Consumer<ScenarioRun> send(Command command) {
    return session -> session.send(command);
  }

  private static Consumer<ScenarioRun> declare(StepInput step) {
    step.value()
        .keys("facility status reason authorized-by affects service start end id ends approved-by");
    String facility = step.get("facility").text();

    Command command =
        new Command.Declare(
            step.actor(Actor.hospital(facility)),
            facility,
            step.get("status").text(),
            step.get("service").optional(YamlNode::text),
            step.either("reason").optional(YamlNode::text),
            step.get("authorized-by").optional(YamlNode::text),
            step.get("affects").list(YamlNode::text),
            step.get("start").optional(step.values()::instant),
            step.get("end").optional(step.values()::instant),
            step.get("id").optional(YamlNode::text),
            step.asks(),
            step.get("ends").optional(YamlNode::text));
    return step.sending(command, new Subject(Subject.Kind.FACILITY, facility));
  }

  private static Consumer<ScenarioRun> cancelOutage(StepInput step) {
    String facility = step.value().keys("facility id").get("facility").text();
    return send(
        new Command.CancelOutage(
            step.actor(Actor.hospital(facility)), facility, step.get("id").text()));
  }

  private static Consumer<ScenarioRun> report(StepInput step) {
    String facility = step.value().keys("facility figures").get("facility").text();
    return send(
        new Command.ReportFigures(
            step.actor(Actor.hospital(facility)),
            facility,
            StepValues.map(step.get("figures").required(), StepValues::integer)));
  }

  private static Consumer<ScenarioRun> mode(StepInput step, boolean start) {
    String code = step.value().text();
    Mode mode = step.plan().modes().get(code);
    Actor actor =
        step.actor(mode == null || mode.by().isEmpty() ? Roles.DISPATCHER : mode.by().get(0));

    Command command =
        start
            ? new Command.StartMode(actor, code, step.reason(), step.asks())
            : new Command.EndMode(actor, code, step.reason());
    return step.sending(command, new Subject(Subject.Kind.MODE, code));
  }

  private static Consumer<ScenarioRun> setRatio(StepInput step) {
    String facility = step.value().keys("facility ratio until approved-by").get("facility").text();

    Command command =
        new Command.SetRatio(
            step.actor(Actor.hospital(facility)),
            facility,
            StepValues.integer(step.get("ratio")),
            step.get("until").optional(step.values()::instant),
            step.asks());
    return step.sending(command, new Subject(Subject.Kind.FACILITY, facility));
  }

  private static Consumer<ScenarioRun> decide(StepInput step, boolean approve) {
    step.value().keys("by facility mode mission run refusal-form");
    Actor actor = Actor.of(step.get("by").text());
    YamlNode facility = step.get("facility");
    YamlNode mission = step.get("mission");
    YamlNode mode = step.get("mode");
    if (facility.present() || mission.present() || mode.present()) {
      Subject subject =
          facility.present()
              ? new Subject(Subject.Kind.FACILITY, facility.text())
              : mode.present()
                  ? new Subject(Subject.Kind.MODE, mode.text())
                  : new Subject(Subject.Kind.MISSION, mission.text());
      return session -> session.send(decision(actor, session.requestAbout(subject), approve));
    }
    String name = step.get("run").or("last", YamlNode::text);
    boolean signs = approve && step.get("refusal-form").or(true, YamlNode::flag);
    return session -> {
      String run = session.run(name);
      session.send(decision(actor, new Subject(Subject.Kind.RUN, run), approve));
      if (signs && session.driver.run(run).filter(Driver.Trip::held).isPresent()) {
        session.send(new RunCommand.RecordRefusalForm(Actor.of(Roles.EMS), run));
      }
    };
  }

  private static Command decision(Actor actor, Subject subject, boolean approve) {
    return approve
        ? new Command.Approve(actor, subject, null)
        : new Command.Reject(actor, subject, null);
  }

  private static Consumer<ScenarioRun> survey(StepInput step) {
    String facility = step.value().keys("facility would-divert").get("facility").text();
    String answer = String.valueOf(step.get("would-divert").required().flag());
    return send(
        new Command.Answer(
            step.actor(Actor.hospital(facility)),
            DutyKind.SURVEY.code(),
            facility,
            Map.of("would-divert", answer)));
  }

  private static Consumer<ScenarioRun> answer(StepInput step) {
    step.value().keys("duty facility answers");
    String duty = step.get("duty").oneOf(Coded.codes(DutyKind.class), "duty");
    Map<String, String> answers = StepValues.map(step.get("answers"), YamlNode::text);
    List<Command> commands =
        step.get("facility")
            .required()
            .list(
                node ->
                    new Command.Answer(
                        step.actor(Actor.hospital(node.text())), duty, node.text(), answers));
    return session -> commands.forEach(session::send);
  }

  private static Consumer<ScenarioRun> confirm(StepInput step) {
    String recipient = step.value().text();
    Actor actor = step.actor(Roles.DISPATCHER);
    return session ->
        session
            .driver
            .board()
            .unconfirmed()
            .forEach(notice -> session.send(new Command.ConfirmNotice(actor, notice, recipient)));
  }

  private static Consumer<ScenarioRun> qualityReport(StepInput step) {
    step.value().keys("submitter agency involved details");
    Actor actor = step.actor(Roles.EMS);
    String submitter = step.get("submitter").text();
    String agency = step.get("agency").optional(YamlNode::text);
    String involved = step.get("involved").optional(YamlNode::text);
    String details = step.get("details").text();
    return session ->
        session.send(
            new Command.FileQualityReport(
                actor,
                new QualityReport.Form(
                    submitter, null, null, agency, session.now, involved, details)));
  }

  private static Consumer<ScenarioRun> followUp(StepInput step) {
    Map<String, String> answers =
        StepValues.map(step.value().keys("contacted action resolved"), YamlNode::text);
    DutyRules.QualityReview review = step.plan().duties().qualityReview();
    Actor actor = step.actor(review == null ? Roles.DISPATCHER : review.by());
    return session -> {
      Driver.Owed duty =
          session.driver.board().duties().stream()
              .filter(owed -> owed.code().equals(DutyKind.QUALITY_REVIEW.code()))
              .findFirst()
              .orElseThrow(() -> new Mismatch("a quality report that awaits review", "none"));
      session.send(new Command.Answer(actor, duty.id(), null, answers));
    };
  }
}
