package headroom.rules.engine.duty;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.status.FigureLevels;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.values.Coded;
import headroom.rules.view.Duty;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Takes answers to duties, and starts bed polls. */
public final class Answers {
  /** Dispatch may take an answer by phone and enter it for the hospital. */
  private static final List<String> ANSWERERS = List.of(Roles.HOSPITAL, Roles.DISPATCHER);

  /** So may whoever commands an incident, by radio. */
  private static final List<String> CASUALTY_ANSWERERS =
      List.of(Roles.HOSPITAL, Roles.DISPATCHER, Roles.COORDINATOR, Roles.EMS);

  private static final String BED_POLL = "duties.bed-poll";

  private Answers() {}

  public static void answer(PlanTurn turn, DutyEntry duty, Command.Answer command) {
    if (duty.code == DutyKind.APPROVAL || duty.code == DutyKind.CONFIRM_MODE) {
      throw Refuse.illegal(
          duty.rule, "This duty takes a decision, not an answer.", List.of("approve", "reject"));
    }
    if (duty.code == DutyKind.ROLL_CALL) {
      RollCalls.answer(turn, duty, command);
      return;
    }
    if (duty.code == DutyKind.QUALITY_REVIEW) {
      QualityReports.followUp(turn, duty, command);
      return;
    }
    SiteEntry site = turn.ledger.site(requireNonNull(duty.facility));
    Check.role(
        command.actor(),
        duty.code == DutyKind.CASUALTY_POLL ? CASUALTY_ANSWERERS : ANSWERERS,
        duty.rule,
        "answer for " + turn.name(site.id),
        site.id);
    if (command.facility() != null && !command.facility().equals(site.id)) {
      throw Refuse.invalid("facility", "This duty is owed by " + turn.name(site.id) + ".");
    }
    duty.answers = AnswerCheck.check(duty, command.answers());
    if (duty.code == DutyKind.STATUS_UPDATE) {
      OwedUpdates.reported(turn, site);
      RollCalls.declared(turn, site);
    } else if (duty.code == DutyKind.SURVEY || duty.code == DutyKind.CASUALTY_POLL) {
      DutyBook.mark(
          turn,
          duty,
          Duty.Stage.COMPLETED,
          "Answered."); // Kept, and open to change, while it matters.
    } else {
      DutyBook.close(turn, duty, Duty.Stage.COMPLETED, "Answered.");
      FigureLevels.apply(turn, site, AnswerCheck.figures(duty, duty.answers));
    }
  }

  /** The duty that an answer is to. */
  public static DutyEntry find(PlanTurn turn, Command.Answer command) {
    DutyEntry byId = turn.ledger.duties.get(command.duty());
    if (byId != null) {
      return byId;
    }
    DutyKind code =
        Coded.find(DutyKind.class, command.duty())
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
                    && (code == DutyKind.ROLL_CALL || facility.id().equals(duty.facility)))
        .stream()
        .findFirst()
        .orElseThrow(
            () ->
                Refuse.unknown(
                    "duty", "No " + code.code() + " is open for " + facility.name() + "."));
  }

  public static void startBedPoll(PlanTurn turn, Command.StartBedPoll command) {
    DutyRules.BedPoll poll = turn.plan.duties().bedPoll();
    if (poll == null) {
      throw Refuse.against(BED_POLL, "Plan " + turn.plan.id() + " has no bed polls.");
    }
    Check.role(command.actor(), poll.by(), BED_POLL, "start a bed poll");
    DutyBook.close(
        turn,
        duty -> duty.code == DutyKind.BED_POLL,
        Duty.Stage.MISSED,
        "A newer poll has started.");
    for (String facility : poll.ask().ids()) {
      DutyEntry duty =
          DutyBook.open(
              turn,
              DutyKind.BED_POLL,
              BED_POLL,
              "Report the beds at " + turn.name(facility) + ".",
              turn.now.plus(poll.within()));
      duty.facility = facility;
      duty.figures = poll.figures();
    }
  }

  /** Lets an ordinary capacity report answer a poll or roll call that asks for its figures. */
  public static void figuresReported(PlanTurn turn, String facility, Map<String, Integer> figures) {
    for (DutyEntry duty :
        turn.ledger.duties(
            duty -> !duty.figures.isEmpty() && figures.keySet().containsAll(duty.figures))) {
      Map<String, String> answers = new LinkedHashMap<>();
      duty.figures.forEach(figure -> answers.put(figure, String.valueOf(figures.get(figure))));
      if (duty.owedBy(DutyKind.BED_POLL, facility)) {
        duty.answers = Collections.unmodifiableMap(answers);
        DutyBook.close(turn, duty, Duty.Stage.COMPLETED, "Answered by a capacity report.");
      } else if (duty.code == DutyKind.ROLL_CALL) {
        RollCalls.addFigures(turn, duty, facility, AnswerCheck.figures(duty, answers));
      }
    }
  }
}
