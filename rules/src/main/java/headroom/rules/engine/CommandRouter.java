package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.destination.Offers;
import headroom.rules.engine.destination.Rotations;
import headroom.rules.engine.destination.RunCorrections;
import headroom.rules.engine.destination.RunUpdates;
import headroom.rules.engine.destination.Runs;
import headroom.rules.engine.duty.Answers;
import headroom.rules.engine.duty.QualityReports;
import headroom.rules.engine.duty.RollCalls;
import headroom.rules.engine.incident.Capacities;
import headroom.rules.engine.incident.Casualties;
import headroom.rules.engine.incident.Incidents;
import headroom.rules.engine.mode.Modes;
import headroom.rules.engine.placement.BedCases;
import headroom.rules.engine.placement.BedOffers;
import headroom.rules.engine.placement.Evacuations;
import headroom.rules.engine.status.DeclarationUndo;
import headroom.rules.engine.status.Declarations;
import headroom.rules.engine.status.FigureLevels;
import headroom.rules.engine.transport.Forecasts;
import headroom.rules.engine.transport.Missions;
import headroom.rules.engine.transport.Reroutes;
import headroom.rules.engine.transport.UnitMatching;
import headroom.rules.engine.transport.Units;
import headroom.rules.plan.DutyKind;
import java.util.Map;
import java.util.function.BiConsumer;

/** Routes each command to the rules that carry it out. */
final class CommandRouter {
  private static final Map<Class<?>, BiConsumer<PlanTurn, Command>> HANDLERS =
      Map.ofEntries(
          on(Command.Declare.class, CommandRouter::declare),
          on(Command.CancelOutage.class, DeclarationUndo::cancel),
          on(Command.ReportFigures.class, CommandRouter::reportFigures),
          on(Command.StartMode.class, Modes::start),
          on(Command.EndMode.class, Modes::end),
          on(Command.SetRatio.class, Rotations::setRatio),
          on(
              Command.Approve.class,
              (turn, yes) -> Decisions.decide(turn, yes.actor(), yes.subject(), yes.note(), true)),
          on(
              Command.Reject.class,
              (turn, no) -> Decisions.decide(turn, no.actor(), no.subject(), no.note(), false)),
          on(Command.Withdraw.class, Approvals::withdraw),
          on(Command.Answer.class, CommandRouter::answer),
          on(Command.AugmentRollCall.class, RollCalls::augment),
          on(Command.StartBedPoll.class, Answers::startBedPoll),
          on(Command.Broadcast.class, Notices::broadcast),
          on(Command.ConfirmNotice.class, Notices::confirm),
          on(Command.FileQualityReport.class, QualityReports::file),
          on(IncidentCommand.OpenIncident.class, Incidents::open),
          on(IncidentCommand.CloseIncident.class, Incidents::close),
          on(IncidentCommand.RecordCasualty.class, Casualties::record),
          on(IncidentCommand.Retriage.class, Casualties::retriage),
          on(IncidentCommand.SendCasualty.class, Casualties::send),
          on(IncidentCommand.ReceiveCasualty.class, Casualties::receive),
          on(IncidentCommand.RestateCasualty.class, Casualties::restate),
          on(RunCommand.RequestDestination.class, Runs::request),
          on(RunCommand.Accept.class, Runs::accept),
          on(RunCommand.Decline.class, Offers::decline),
          on(RunCommand.Depart.class, Runs::depart),
          on(RunCommand.Arrive.class, Runs::arrive),
          on(RunCommand.TransferCare.class, Runs::transferCare),
          on(RunCommand.Cancel.class, Runs::cancel),
          on(RunCommand.Reassign.class, Offers::reassign),
          on(RunCommand.RecordRefusalForm.class, Runs::recordRefusalForm),
          on(RunCommand.Acknowledge.class, Runs::acknowledge),
          on(RunCommand.ConfirmScene.class, Runs::confirmScene),
          on(RunCommand.UpdatePatient.class, RunUpdates::update),
          on(RunCommand.UndoArrival.class, RunCorrections::undoArrival),
          on(RunCommand.MarkInError.class, RunCorrections::markInError),
          on(RunCommand.Merge.class, RunCorrections::merge),
          on(RunCommand.NoteArrival.class, RunCorrections::noteArrival),
          on(PlacementCommand.RequestBed.class, BedCases::request),
          on(PlacementCommand.OfferBed.class, BedOffers::offer),
          on(PlacementCommand.AcceptBed.class, BedOffers::accept),
          on(PlacementCommand.DeclineBed.class, BedOffers::decline),
          on(PlacementCommand.ReachBed.class, BedCases::reach),
          on(PlacementCommand.EndSearch.class, BedCases::end),
          on(PlacementCommand.Evacuate.class, Evacuations::confirm),
          on(TransportCommand.RegisterUnit.class, Units::register),
          on(TransportCommand.SetUnitStatus.class, Units::setStatus),
          on(TransportCommand.AllowMissions.class, Units::allowMissions),
          on(TransportCommand.AllowProvider.class, Units::allowProvider),
          on(TransportCommand.RequestMove.class, Missions::request),
          on(TransportCommand.Verify.class, Missions::verify),
          on(TransportCommand.AssignUnit.class, UnitMatching::assignUnit),
          on(TransportCommand.Redirect.class, Reroutes::redirect),
          on(TransportCommand.Dispatch.class, Missions::dispatch),
          on(TransportCommand.ReportProgress.class, Missions::progress),
          on(TransportCommand.Complete.class, Missions::complete),
          on(TransportCommand.CancelMove.class, Missions::cancel),
          on(TransportCommand.ReportCensus.class, Forecasts::reportCensus));

  private CommandRouter() {}

  static void run(PlanTurn turn, Command command) {
    if (command instanceof TransportCommand && turn.plan.transport() == null) {
      throw Refuse.against(
          Missions.RULE, "Plan " + turn.plan.id() + " does not coordinate transport.");
    }
    requireNonNull(HANDLERS.get(command.getClass())).accept(turn, command);
  }

  private static void declare(PlanTurn turn, Command.Declare command) {
    if (Declarations.declare(turn, command)) {
      RollCalls.declared(turn, turn.ledger.site(command.facility()));
    }
  }

  private static void answer(PlanTurn turn, Command.Answer command) {
    DutyEntry duty = Answers.find(turn, command);
    Answers.answer(turn, duty, command);
    if (duty.code == DutyKind.CASUALTY_POLL) {
      Capacities.answered(turn, duty);
    }
  }

  private static void reportFigures(PlanTurn turn, Command.ReportFigures command) {
    FigureLevels.report(turn, command);
    if (turn.plan.facility(command.facility()).hasStatus()) {
      Answers.figuresReported(turn, command.facility(), command.figures());
    }
  }

  private static <C extends Command> Map.Entry<Class<?>, BiConsumer<PlanTurn, Command>> on(
      Class<C> type, BiConsumer<PlanTurn, C> handler) {
    return Map.entry(type, (turn, command) -> handler.accept(turn, type.cast(command)));
  }
}
