package headroom.server.cli;

import headroom.profiles.InvalidResourceException;
import headroom.server.login.Grant;
import headroom.server.login.Login;
import headroom.server.login.LoginRegistrar;
import headroom.server.storage.database.Database;
import headroom.server.support.Failure;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.jdbc.core.simple.JdbcClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code headroom client} and {@code headroom user}. Both work whether or not the server runs. */
public abstract class LoginCommand {
  /** {@code headroom client}. */
  @Command(name = "client", description = "Manages the programs that may get tokens.")
  public static final class Clients extends LoginCommand {
    Clients() {
      super(Login.Kind.CLIENT);
    }
  }

  /** {@code headroom user}. */
  @Command(name = "user", description = "Manages the people who may sign in to the board.")
  public static final class Users extends LoginCommand {
    Users() {
      super(Login.Kind.USER);
    }
  }

  private final Login.Kind kind;

  @Spec private CommandSpec spec = CommandSpec.create();

  private LoginCommand(Login.Kind kind) {
    this.kind = kind;
  }

  @Command(name = "add", description = "Adds a login, and shows its secret or password once.")
  void add(
      @Parameters(paramLabel = "ID", description = "The new login's id.") String id,
      @Mixin GrantOptions grant,
      @Mixin CredentialOptions credential,
      @Mixin DatabaseOptions database) {
    with(
        database,
        registrar ->
            announce("Added", id, registrar.add(id, kind, grant.grant(), credential.given())));
  }

  @Command(name = "list", description = "Lists the logins, with what each may do.")
  void list(@Mixin DatabaseOptions database) {
    with(
        database,
        registrar -> {
          List<List<String>> rows = new ArrayList<>();
          rows.add(
              List.of("ID", "STATE", "PROOF", "CHANGED", "ROLES", "FACILITIES", "PLANS", "SCOPES"));
          registrar.all().stream()
              .filter(login -> login.kind() == kind)
              .map(LoginCommand::row)
              .forEach(rows::add);
          Listing.print(spec.commandLine().getOut(), rows);
        });
  }

  @Command(
      name = "rotate",
      description =
          "Replaces a login's secret, password or keys, and ends its tokens and sessions.")
  void rotate(
      @Parameters(paramLabel = "ID", description = "The login's id.") String id,
      @Mixin CredentialOptions credential,
      @Mixin DatabaseOptions database) {
    with(
        database,
        registrar ->
            announce(
                "Rotated", id, registrar.rotate(ofThisKind(registrar, id), credential.given())));
  }

  @Command(
      name = "revoke",
      description = "Ends a login, with its tokens and sessions, on every node.")
  void revoke(
      @Parameters(paramLabel = "ID", description = "The login's id.") String id,
      @Mixin DatabaseOptions database) {
    with(
        database,
        registrar -> {
          registrar.revoke(ofThisKind(registrar, id));
          announce("Revoked", id, Optional.empty());
        });
  }

  private String ofThisKind(LoginRegistrar registrar, String id) {
    Login.Kind actual = registrar.existing(id).kind();
    if (actual != kind) {
      throw new Failure("%s is a %s; use 'headroom %2$s'.".formatted(id, actual.code()));
    }
    return id;
  }

  private void announce(String verb, String id, Optional<String> secret) {
    say(
        verb
            + " the "
            + kind.code()
            + " "
            + id
            + "."
            + (secret.isPresent() ? " This is shown only once." : ""));
    secret.ifPresent(value -> say((kind == Login.Kind.USER ? "Password: " : "Secret: ") + value));
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }

  private static List<String> row(Login login) {
    Grant grant = login.grant();
    return Stream.concat(
            Stream.of(
                login.id(),
                login.revoked() ? "revoked" : "active",
                login.credential().proof().code(),
                login.changed().truncatedTo(ChronoUnit.SECONDS).toString()),
            Stream.of(grant.roles(), grant.facilities(), grant.plans(), grant.scopes())
                .map(values -> values.isEmpty() ? "-" : String.join(",", values)))
        .toList();
  }

  private static void with(DatabaseOptions options, Consumer<LoginRegistrar> work) {
    try (Database database = options.attach()) {
      work.accept(new LoginRegistrar(JdbcClient.create(database.dataSource())));
    } catch (InvalidResourceException e) {
      throw new Failure(
          (e.field().equals("id") ? "ID" : "--" + e.field()) + ": " + e.problem() + ".", e);
    }
  }
}
