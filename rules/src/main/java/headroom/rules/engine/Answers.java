package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Coded;
import headroom.rules.plan.Duties;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.plan.TaskCode;
import headroom.rules.view.Duty;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes answers to duties, and starts bed polls. */
final class Answers {
  /** Dispatch may take an answer by phone and enter it for the hospital. */
  private static final List<String> ANSWERERS = List.of(Roles.HOSPITAL, Roles.DISPATCHER);

  private static final String BED_POLL = "duties.bed-poll";

  private Answers() {}

  static void answer(Turn turn, Command.Answer command) {
    DutyEntry duty = find(turn, command);
    if (duty.code == TaskCode.APPROVAL || duty.code == TaskCode.CONFIRM_MODE) {
      throw Refuse.illegal(
          duty.rule, "This duty takes a decision, not an answer.", List.of("approve", "reject"));
    }
    if (duty.code == TaskCode.ROLL_CALL) {
      RollCalls.answer(turn, duty, command);
      return;
    }
    if (duty.code == TaskCode.QUALITY_REVIEW) {
      QualityReports.followUp(turn, duty, command);
      return;
    }
    SiteEntry site = turn.ledger.site(requireNonNull(duty.facility));
    Check.role(command.actor(), ANSWERERS, duty.rule, "answer for " + turn.name(site.id), site.id);
    if (command.facility() != null && !command.facility().equals(site.id)) {
      throw Refuse.invalid("facility", "This duty is owed by " + turn.name(site.id) + ".");
    }
    duty.answers = Questions.check(duty, command.answers());
    if (duty.code == TaskCode.STATUS_UPDATE) {
      Updates.reported(turn, site);
      RollCalls.declared(turn, site);
    } else if (duty.code == TaskCode.SURVEY) {
      Tasks.mark(
          turn,
          duty,
          Duty.Stage.COMPLETED,
          "Answered."); // Kept, and open to change, until it is counted.
    } else {
      Tasks.close(turn, duty, Duty.Stage.COMPLETED, "Answered.");
      Statuses.applyFigures(turn, site, Questions.figures(duty, duty.answers));
    }
  }

  private static DutyEntry find(Turn turn, Command.Answer command) {
    DutyEntry byId = turn.ledger.duties.get(command.duty());
    if (byId != null) {
      return byId;
    }
    TaskCode code =
        Coded.find(TaskCode.class, command.duty())
            .orElseThrow(
                () ->
                    Refuse.unknown("duty", "No duty " + Check.quote(command.duty()) + " is open."));
    Facility facility =
        Check.facility(
            turn.plan, "facility", Check.required("input", "facility", command.facility()));
    return turn
        .ledger
        .duties(
            duty ->
                duty.code == code
                    && (code == TaskCode.ROLL_CALL || facility.id().equals(duty.facility)))
        .stream()
        .findFirst()
        .orElseThrow(
            () ->
                Refuse.unknown(
                    "duty", "No " + code.code() + " is open for " + facility.name() + "."));
  }

  static void startBedPoll(Turn turn, Command.StartBedPoll command) {
    Duties.BedPoll poll = turn.plan.duties().bedPoll();
    if (poll == null) {
      throw Refuse.against(BED_POLL, "Plan " + turn.plan.id() + " has no bed polls.");
    }
    Check.role(command.actor(), poll.by(), BED_POLL, "start a bed poll");
    Tasks.close(
        turn,
        duty -> duty.code == TaskCode.BED_POLL,
        Duty.Stage.MISSED,
        "A newer poll has started.");
    for (String facility : poll.ask().ids()) {
      DutyEntry duty =
          Tasks.open(
              turn,
              TaskCode.BED_POLL,
              BED_POLL,
              "Report the beds at " + turn.name(facility) + ".",
              turn.now.plus(poll.within()));
      duty.facility = facility;
      duty.figures = poll.figures();
    }
  }

  /** Lets an ordinary capacity report answer a poll or roll call that asks for its figures. */
  static void figuresReported(Turn turn, String facility, Map<String, Integer> figures) {
    for (DutyEntry duty :
        turn.ledger.duties(
            duty -> !duty.figures.isEmpty() && figures.keySet().containsAll(duty.figures))) {
      Map<String, String> answers = new LinkedHashMap<>();
      duty.figures.forEach(figure -> answers.put(figure, String.valueOf(figures.get(figure))));
      if (duty.owedBy(TaskCode.BED_POLL, facility)) {
        duty.answers = Collections.unmodifiableMap(answers);
        Tasks.close(turn, duty, Duty.Stage.COMPLETED, "Answered by a capacity report.");
      } else if (duty.code == TaskCode.ROLL_CALL) {
        RollCalls.addFigures(turn, duty, facility, Questions.figures(duty, answers));
      }
    }
  }
}
