package headroom.server.cli.plan;

import com.google.common.base.Suppliers;
import headroom.rules.language.RegisteredSite;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.server.capacity.imports.FacilityLists;
import headroom.server.storage.database.Database;
import headroom.server.support.Failure;
import headroom.server.support.tabular.MappingOptions;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.UnreadableException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.simple.JdbcClient;
import picocli.CommandLine.Option;

/** Where a command finds the registered facilities that a plan names. */
final class RegisterOptions {
  @Option(
      names = "--facilities",
      paramLabel = "LIST",
      description = "A facility list, as for 'import facilities'. May be repeated.")
  private List<Path> lists = new ArrayList<>();

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description = "A server's data folder, whose registered facilities are used.")
  private @Nullable Path dataDir;

  @Option(
      names = "--database-url",
      paramLabel = "JDBC_URL",
      description = "A server's PostgreSQL, whose registered facilities are used.")
  private @Nullable String url;

  /** The facilities, read when first asked for; null if no option says where they are. */
  @Nullable Supplier<List<RegisteredSite>> register() {
    return register(Table.Options.NONE, new MappingOptions());
  }

  @Nullable Supplier<List<RegisteredSite>> register(Table.Options options, MappingOptions columns) {
    if (dataDir == null && url == null) {
      return lists.isEmpty() ? null : Suppliers.memoize(() -> listed(options, columns));
    }
    if (!lists.isEmpty()) {
      throw new Failure("Give --facilities or a database, not both.");
    }
    return Suppliers.memoize(this::stored);
  }

  private List<RegisteredSite> listed(Table.Options options, MappingOptions columns) {
    var read = new FacilityLists();
    for (Path list : lists) {
      try {
        read.add(Table.bytes(list), options, columns.mapping());
      } catch (UnreadableException fault) {
        throw new Failure(list + ": " + fault.getMessage(), fault);
      }
    }
    return read.sites();
  }

  private List<RegisteredSite> stored() {
    try (Database database =
        Database.attachUnmigrated(Objects.requireNonNullElse(dataDir, Path.of("")), url)) {
      return new RegisteredSites(JdbcClient.create(database.dataSource())).snapshot().get();
    } catch (BadSqlGrammarException e) {
      throw new Failure("No server has run on this database yet; start one first.", e);
    }
  }
}
