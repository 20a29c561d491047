package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.view.Situation;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A command that waits for approvals. Exactly one of the three command fields is set. */
final class PendingEntry extends Entry {
  String description = "";
  Instant requested = Instant.EPOCH;
  List<String> approved = List.of();
  List<String> missing = List.of();
  Command.@Nullable Declare declare;
  Command.@Nullable StartMode startMode;
  Command.@Nullable SetRatio setRatio;

  Command.Approvable command() {
    if (declare != null) {
      return declare;
    }
    return startMode != null ? startMode : requireNonNull(setRatio);
  }

  void hold(Command.Approvable command) {
    declare = command instanceof Command.Declare held ? held : null;
    startMode = command instanceof Command.StartMode held ? held : null;
    setRatio = command instanceof Command.SetRatio held ? held : null;
  }

  /** The facility or mode that the command would change. */
  Subject subject() {
    if (startMode != null) {
      return new Subject(Subject.Kind.MODE, startMode.mode());
    }
    return new Subject(
        Subject.Kind.FACILITY,
        declare != null ? declare.facility() : requireNonNull(setRatio).facility());
  }

  Situation.Pending view() {
    return new Situation.Pending(
        id, description, command().actor().id(), requested, approved, missing);
  }
}
