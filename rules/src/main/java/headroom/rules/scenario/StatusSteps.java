package headroom.rules.scenario;

import headroom.rules.engine.Actor;
import headroom.rules.engine.Command;
import headroom.rules.engine.RunCommand;
import headroom.rules.plan.Coded;
import headroom.rules.plan.Duties;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Roles;
import headroom.rules.plan.TaskCode;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Subject;
import headroom.rules.yaml.Node;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The steps that concern statuses, modes, duties and approvals. */
final class StatusSteps {
  static final Map<String, Function<StepInput, Consumer<Session>>> VERBS =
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

  static Consumer<Session> send(Command command) {
    return session -> session.send(command);
  }

  private static Consumer<Session> declare(StepInput step) {
    step.value()
        .keys("facility status reason authorized-by affects service start end id approved-by");
    String facility = step.get("facility").text();
    List<String> approvers = step.approvers();
    Command command =
        new Command.Declare(
            step.actor(Actor.hospital(facility)),
            facility,
            step.get("status").text(),
            step.get("service").optional(Node::text),
            step.either("reason").optional(Node::text),
            step.get("authorized-by").optional(Node::text),
            step.get("affects").list(Node::text),
            step.get("start").optional(step.values()::instant),
            step.get("end").optional(step.values()::instant),
            step.get("id").optional(Node::text),
            !approvers.isEmpty());
    return session -> session.send(command, approvers);
  }

  private static Consumer<Session> cancelOutage(StepInput step) {
    String facility = step.value().keys("facility id").get("facility").text();
    return send(
        new Command.CancelOutage(
            step.actor(Actor.hospital(facility)), facility, step.get("id").text()));
  }

  private static Consumer<Session> report(StepInput step) {
    String facility = step.value().keys("facility figures").get("facility").text();
    return send(
        new Command.ReportFigures(
            step.actor(Actor.hospital(facility)),
            facility,
            Values.map(step.get("figures").required(), Values::integer)));
  }

  private static Consumer<Session> mode(StepInput step, boolean start) {
    String code = step.value().text();
    Mode mode = step.plan().modes().get(code);
    Actor actor =
        step.actor(mode == null || mode.by().isEmpty() ? Roles.DISPATCHER : mode.by().get(0));
    List<String> approvers = step.approvers();
    Command command =
        start
            ? new Command.StartMode(actor, code, step.reason(), !approvers.isEmpty())
            : new Command.EndMode(actor, code, step.reason());
    return session -> session.send(command, approvers);
  }

  private static Consumer<Session> setRatio(StepInput step) {
    String facility = step.value().keys("facility ratio until approved-by").get("facility").text();
    List<String> approvers = step.approvers();
    Command command =
        new Command.SetRatio(
            step.actor(Actor.hospital(facility)),
            facility,
            Values.integer(step.get("ratio")),
            step.get("until").optional(step.values()::instant),
            !approvers.isEmpty());
    return session -> session.send(command, approvers);
  }

  private static Consumer<Session> decide(StepInput step, boolean approve) {
    step.value().keys("by facility mission run refusal-form");
    Actor actor = Actor.of(step.get("by").text());
    Node facility = step.get("facility");
    Node mission = step.get("mission");
    if (facility.present() || mission.present()) {
      Subject subject =
          facility.present()
              ? new Subject(Subject.Kind.FACILITY, facility.text())
              : new Subject(Subject.Kind.MISSION, mission.text());
      return send(decision(actor, subject, approve));
    }
    String name = step.get("run").or("last", Node::text);
    boolean signs = approve && step.get("refusal-form").or(true, Node::flag);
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

  private static Consumer<Session> survey(StepInput step) {
    String facility = step.value().keys("facility would-divert").get("facility").text();
    String answer = String.valueOf(step.get("would-divert").required().flag());
    return send(
        new Command.Answer(
            step.actor(Actor.hospital(facility)),
            TaskCode.SURVEY.code(),
            facility,
            Map.of("would-divert", answer)));
  }

  private static Consumer<Session> answer(StepInput step) {
    step.value().keys("duty facility answers");
    String duty = step.get("duty").oneOf(Coded.codes(TaskCode.class), "duty");
    Map<String, String> answers = Values.map(step.get("answers"), Node::text);
    List<Command> commands =
        step.get("facility")
            .required()
            .list(
                node ->
                    new Command.Answer(
                        step.actor(Actor.hospital(node.text())), duty, node.text(), answers));
    return session -> commands.forEach(session::send);
  }

  private static Consumer<Session> confirm(StepInput step) {
    String recipient = step.value().text();
    Actor actor = step.actor(Roles.DISPATCHER);
    return session ->
        session
            .driver
            .board()
            .unconfirmed()
            .forEach(notice -> session.send(new Command.ConfirmNotice(actor, notice, recipient)));
  }

  private static Consumer<Session> qualityReport(StepInput step) {
    step.value().keys("submitter agency involved details");
    Actor actor = step.actor(Roles.EMS);
    String submitter = step.get("submitter").text();
    String agency = step.get("agency").optional(Node::text);
    String involved = step.get("involved").optional(Node::text);
    String details = step.get("details").text();
    return session ->
        session.send(
            new Command.FileQualityReport(
                actor,
                new QualityReport.Form(
                    submitter, null, null, agency, session.now, involved, details)));
  }

  private static Consumer<Session> followUp(StepInput step) {
    Map<String, String> answers =
        Values.map(step.value().keys("contacted action resolved"), Node::text);
    Duties.QualityReview review = step.plan().duties().qualityReview();
    Actor actor = step.actor(review == null ? Roles.DISPATCHER : review.by());
    return session -> {
      Driver.Owed duty =
          session.driver.board().duties().stream()
              .filter(owed -> owed.code().equals(TaskCode.QUALITY_REVIEW.code()))
              .findFirst()
              .orElseThrow(() -> new Mismatch("a quality report that awaits review", "none"));
      session.send(new Command.Answer(actor, duty.id(), null, answers));
    };
  }
}
