package headroom.server.cli;

import headroom.server.access.Role;
import headroom.server.capacity.imports.BedImporter;
import headroom.server.capacity.inbox.FileSender;
import headroom.server.capacity.inbox.FileSenders;
import headroom.server.capacity.inbox.SenderState;
import headroom.server.login.Login;
import headroom.server.login.LoginRegistrar;
import headroom.server.storage.database.Database;
import headroom.server.support.Failure;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.MappingOptions;
import headroom.server.support.tabular.TableOptions;
import headroom.server.support.tabular.UnreadableException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.jdbc.core.simple.JdbcClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code headroom sender}, which works whether or not the server runs. */
@Command(name = "sender", description = "Manages those who leave bed counts in the watched folder.")
public final class SenderCommand {
  private static final List<Role> MAY_IMPORT =
      List.of(Role.HOSPITAL, Role.DISPATCHER, Role.HEALTH_DEPARTMENT, Role.ADMIN);

  @Spec private CommandSpec spec = CommandSpec.create();

  /** All that is saved for a sender. */
  static final class Saved {
    @Option(
        names = "--quiet-after",
        required = true,
        paramLabel = "DURATION",
        description =
            "How long it may go without new counts before a notice is sent, such as 90m or 26h.")
    String quietAfter = "";

    @Option(
        names = "--login",
        paramLabel = "ID",
        description = "The login whose rights its files have (default: the sender's id).")
    @Nullable String login;

    @Option(
        names = "--folder",
        paramLabel = "PATH",
        description = "Its folder, below the watched one (default: the sender's id).")
    @Nullable String folder;

    @Option(
        names = "--finished-by",
        paramLabel = "settling|rename|marker",
        description = "How the end of an upload shows (default: settling).")
    String finishedBy = "settling";

    @Option(
        names = "--zone",
        paramLabel = "ZONE",
        description =
            "The zone of times that have no offset (default: that of the facility's plan).")
    @Nullable ZoneId zone;

    @Option(
        names = "--file-time",
        description = "Its files give no time: take the time at which each was last changed.")
    boolean fileTime;

    @Option(names = "--round", description = "Round averages such as 12.6 to whole counts.")
    boolean round;

    @Option(
        names = "--skip-errors",
        description = "Store the good rows of a file that has bad ones.")
    boolean skipErrors;

    @Mixin MappingOptions columns = new MappingOptions();
    @Mixin TableOptions table = new TableOptions();

    FileSender sender(String id) {
      return new FileSender(
          id,
          Objects.requireNonNullElse(login, id),
          Objects.requireNonNullElse(folder, id),
          FileSender.Finish.of(finishedBy)
              .orElseThrow(() -> new Failure("--finished-by: use settling, rename or marker.")),
          duration(),
          new FileSender.Reading(mapping(), table.options(), zone, fileTime, round, skipErrors));
    }

    private Duration duration() {
      if (!quietAfter.matches("\\d{1,9}[smhd]")) {
        throw new Failure("--quiet-after: give a number with m, h or d, such as 90m.");
      }
      return DurationStyle.SIMPLE.parse(quietAfter);
    }

    private ColumnMapping mapping() {
      try {
        ColumnMapping mapping = columns.mapping();
        BedImporter.check(mapping);
        return mapping;
      } catch (UnreadableException fault) {
        throw new Failure(fault.getMessage() + ".", fault);
      }
    }
  }

  @Command(
      name = "set",
      description =
          "Adds a sender, or replaces all its settings and tries its refused files again.")
  void set(
      @Parameters(paramLabel = "ID", description = "The sender's id.") String id,
      @Mixin Saved saved,
      @Mixin DatabaseOptions database) {
    FileSender sender = saved.sender(id);
    with(
        database,
        jdbc -> {
          Login login =
              new LoginRegistrar(jdbc)
                  .all().stream()
                      .filter(each -> each.id().equals(sender.login()) && !each.revoked())
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new Failure(
                                  "There is no login %s; add it with 'headroom client add', or name another with --login."
                                      .formatted(sender.login())));
          if (MAY_IMPORT.stream().noneMatch(login.caller()::has)) {
            throw new Failure(
                "The login %s may not report beds; it needs the role hospital, dispatcher or health-department."
                    .formatted(login.id()));
          }
          new FileSenders(jdbc).save(sender);
        });
    say(
        "Saved the sender %s. Its files go in %s, below headroom.inbox.folder."
            .formatted(id, sender.folder()));
  }

  @Command(name = "list", description = "Lists the senders, and how each stands.")
  void list(@Mixin DatabaseOptions database) {
    with(
        database,
        jdbc ->
            Listing.print(
                spec.commandLine().getOut(),
                Stream.concat(
                        Stream.of(
                            List.of(
                                "ID",
                                "LOGIN",
                                "FOLDER",
                                "FINISHED BY",
                                "QUIET AFTER",
                                "LAST HEARD",
                                "STATE")),
                        new FileSenders(jdbc).all().stream().map(SenderCommand::row))
                    .toList()));
  }

  @Command(name = "show", description = "Prints a sender's options, with its mapping.")
  void show(
      @Parameters(paramLabel = "ID", description = "The sender's id.") String id,
      @Mixin DatabaseOptions database) {
    with(
        database,
        jdbc -> {
          FileSender sender =
              new FileSenders(jdbc).find(id).orElseThrow(() -> unknown(id)).sender();
          FileSender.Reading reading = sender.reading();
          option("login", sender.login());
          option("folder", sender.folder());
          option("finished-by", sender.finishedBy().code());
          option("quiet-after", quietAfter(sender));
          option("zone", reading.zone());
          option("encoding", reading.options().encoding());
          option("date-order", reading.options().dateOrder());
          option("sheet", reading.options().sheet());
          option("file-time", reading.fileTime());
          option("round", reading.round());
          option("skip-errors", reading.skipErrors());
          reading.mapping().lines().forEach(rule -> option("map", rule));
        });
  }

  @Command(name = "remove", description = "Stops taking a sender's files, and expecting them.")
  void remove(
      @Parameters(paramLabel = "ID", description = "The sender's id.") String id,
      @Mixin DatabaseOptions database) {
    with(
        database,
        jdbc -> {
          if (!new FileSenders(jdbc).remove(id)) {
            throw unknown(id);
          }
        });
    say("Removed the sender " + id + ".");
  }

  /** Prints an option that is set, as a shell would take it. */
  private void option(String name, @Nullable Object value) {
    if (value instanceof Boolean flag) {
      if (flag) {
        say("--" + name);
      }
    } else if (value != null) {
      String text = value.toString();
      say(
          "--"
              + name
              + " "
              + (text.matches("[\\w./@-]+") ? text : "'" + text.replace("'", "'\\''") + "'"));
    }
  }

  private static List<String> row(SenderState state) {
    FileSender sender = state.sender();
    String standing =
        Stream.of(
                state.isQuiet() ? "quiet" : null,
                state.refused() ? "its last file had errors" : null,
                state.trouble())
            .filter(Objects::nonNull)
            .collect(Collectors.joining("; "));
    return List.of(
        sender.id(),
        sender.login(),
        sender.folder(),
        sender.finishedBy().code(),
        quietAfter(sender),
        state.newestCount() == null
            ? "never"
            : state.heardAt().truncatedTo(ChronoUnit.SECONDS).toString(),
        standing.isEmpty() ? "ok" : standing);
  }

  private static String quietAfter(FileSender sender) {
    long minutes = sender.quietAfter().toMinutes();
    return minutes % 60 == 0 ? minutes / 60 + "h" : minutes + "m";
  }

  private static Failure unknown(String id) {
    return new Failure("There is no sender " + id + "; 'headroom sender list' names them.");
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }

  private static void with(DatabaseOptions options, Consumer<JdbcClient> work) {
    try (Database database = options.attach()) {
      work.accept(JdbcClient.create(database.dataSource()));
    }
  }
}
