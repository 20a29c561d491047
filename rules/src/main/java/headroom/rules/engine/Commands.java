package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.BiConsumer;

/** Routes each command to the rules that carry it out. */
final class Commands {
  private static final Map<Class<?>, BiConsumer<Turn, Command>> HANDLERS =
      Map.ofEntries(
          on(Command.Declare.class, Declarations::declare),
          on(Command.CancelOutage.class, Declarations::cancel),
          on(Command.ReportFigures.class, Statuses::reportFigures),
          on(Command.StartMode.class, Modes::start),
          on(Command.EndMode.class, Modes::end),
          on(Command.SetRatio.class, Rotations::setRatio),
          on(
              Command.Approve.class,
              (turn, yes) -> Approvals.decide(turn, yes.actor(), yes.subject(), yes.note(), true)),
          on(
              Command.Reject.class,
              (turn, no) -> Approvals.decide(turn, no.actor(), no.subject(), no.note(), false)),
          on(Command.Withdraw.class, Approvals::withdraw),
          on(Command.Answer.class, Answers::answer),
          on(Command.AugmentRollCall.class, RollCalls::augment),
          on(Command.StartBedPoll.class, Answers::startBedPoll),
          on(Command.ConfirmNotice.class, Notices::confirm),
          on(Command.FileQualityReport.class, QualityReports::file),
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
          on(TransportCommand.RegisterUnit.class, Units::register),
          on(TransportCommand.SetUnitStatus.class, Units::setStatus),
          on(TransportCommand.AllowMissions.class, Units::allowMissions),
          on(TransportCommand.AllowProvider.class, Units::allowProvider),
          on(TransportCommand.RequestMove.class, Missions::request),
          on(TransportCommand.Verify.class, Missions::verify),
          on(TransportCommand.AssignUnit.class, Matching::assignUnit),
          on(TransportCommand.Dispatch.class, Missions::dispatch),
          on(TransportCommand.ReportProgress.class, Missions::progress),
          on(TransportCommand.Complete.class, Missions::complete),
          on(TransportCommand.CancelMove.class, Missions::cancel),
          on(TransportCommand.ReportCensus.class, Forecasts::reportCensus));

  private Commands() {}

  static void run(Turn turn, Command command) {
    if (command instanceof TransportCommand && turn.plan.transport() == null) {
      throw Refuse.against(
          Missions.RULE, "Plan " + turn.plan.id() + " does not coordinate transport.");
    }
    requireNonNull(HANDLERS.get(command.getClass())).accept(turn, command);
  }

  private static <C extends Command> Map.Entry<Class<?>, BiConsumer<Turn, Command>> on(
      Class<C> type, BiConsumer<Turn, C> handler) {
    return Map.entry(type, (turn, command) -> handler.accept(turn, type.cast(command)));
  }
}
