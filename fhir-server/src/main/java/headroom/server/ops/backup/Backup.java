package headroom.server.ops.backup;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.hash.Hashing;
import com.google.common.hash.HashingOutputStream;
import headroom.server.storage.database.Database;
import headroom.server.storage.database.Migrations;
import headroom.server.support.Failure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.sql.DataSource;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;

/** Writes one snapshot of the database to a file. Writers go on meanwhile. */
public final class Backup {
  /** COPY gives one row at a time, and the compressor wants far more at once. */
  private static final int BUFFER = 1 << 16;

  private Backup() {}

  /** The file appears whole or not at all, and only its owner can read it. */
  public static BackupManifest write(DataSource database, Path file) {
    try (Connection connection = database.getConnection()) {
      connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
      connection.setReadOnly(true);
      return replace(file, new SchemaSnapshot(connection));
    } catch (SQLException | DataAccessException e) {
      throw new Failure(
          "Cannot read the database (%s); no backup was written."
              .formatted(Database.firstSentence(NestedExceptionUtils.getMostSpecificCause(e))),
          e);
    } catch (IOException e) {
      throw new Failure(
          "Cannot write %s (%s); check the folder's free space and permissions."
              .formatted(file, Database.firstSentence(e)),
          e);
    }
  }

  private static BackupManifest replace(Path file, SchemaSnapshot catalog)
      throws IOException, SQLException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    // A temporary file is made for its owner alone.
    Path draft = Files.createTempFile(folder, ".headroom-backup", ".part");
    draft.toFile().deleteOnExit();
    try {
      BackupManifest manifest;
      try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE);
          var zip =
              new ZipOutputStream(
                  new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER))) {
        manifest = dump(catalog, zip);
        zip.finish();
        zip.flush();
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      try (var directory = FileChannel.open(folder)) {
        directory.force(true);
      }
      return manifest;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static BackupManifest dump(SchemaSnapshot catalog, ZipOutputStream zip)
      throws IOException, SQLException {
    Instant taken = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    List<Migrations.Step> migrations =
        catalog.tables().containsKey(Migrations.HISTORY) ? catalog.migrations() : List.of();
    if (migrations.isEmpty()) {
      throw new Failure(
          "This database holds no Headroom data; pass the --data-dir or --database-url that the server uses.");
    }
    Map<String, List<String>> columns = catalog.dataTables();
    // Holds off a migration, which would change a table between its listing and its copy.
    catalog
        .jdbc()
        .sql("lock " + SchemaSnapshot.quoted(columns.keySet()) + " in access share mode")
        .update();
    // The server may be running on the same cores.
    zip.setLevel(Deflater.BEST_SPEED);
    List<BackupManifest.Table> tables = new ArrayList<>();
    for (var table : columns.entrySet()) {
      zip.putNextEntry(new ZipEntry(BackupManifest.entry(table.getKey())));
      tables.add(copy(catalog, table.getKey(), table.getValue(), zip));
    }
    String release =
        Objects.toString(Backup.class.getPackage().getImplementationVersion(), "unpackaged");
    var manifest =
        new BackupManifest(
            BackupManifest.FORMAT,
            release,
            taken.toString(),
            migrations,
            tables,
            catalog.sequences());
    zip.putNextEntry(new ZipEntry(BackupManifest.ENTRY));
    zip.write(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
    return manifest;
  }

  private static BackupManifest.Table copy(
      SchemaSnapshot catalog, String table, List<String> columns, OutputStream entry)
      throws IOException, SQLException {
    var hashed = new HashingOutputStream(Hashing.sha256(), entry);
    var buffered = new BufferedOutputStream(hashed, BUFFER);
    long rows =
        catalog.copies().copyOut(SchemaSnapshot.copy(table, columns) + " to stdout", buffered);
    buffered.flush();
    return new BackupManifest.Table(table, columns, rows, hashed.hash().toString());
  }
}
