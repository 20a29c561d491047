package headroom.rules.engine.core.state;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.command.Command;
import headroom.rules.view.Situation;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A command that waits for approvals. Exactly one of the three command fields is set. */
public final class PendingEntry extends StoredEntry {
  public String description = "";
  public Instant requested = Instant.EPOCH;
  public List<String> approved = List.of();
  public List<String> missing = List.of();
  public Command.@Nullable Declare declare;
  public Command.@Nullable StartMode startMode;
  public Command.@Nullable SetRatio setRatio;

  public Command.Approvable command() {
    if (declare != null) {
      return declare;
    }
    return startMode != null ? startMode : requireNonNull(setRatio);
  }

  public void hold(Command.Approvable command) {
    declare = command instanceof Command.Declare held ? held : null;
    startMode = command instanceof Command.StartMode held ? held : null;
    setRatio = command instanceof Command.SetRatio held ? held : null;
  }

  /** The facility or mode that the command would change. */
  public Subject subject() {
    if (startMode != null) {
      return new Subject(Subject.Kind.MODE, startMode.mode());
    }
    return new Subject(
        Subject.Kind.FACILITY,
        declare != null ? declare.facility() : requireNonNull(setRatio).facility());
  }

  public Situation.Pending view() {
    return new Situation.Pending(
        id, description, command().actor().id(), requested, approved, missing);
  }
}
