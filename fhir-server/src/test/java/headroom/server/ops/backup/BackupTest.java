package headroom.server.ops.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.storage.database.Migrations;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class BackupTest {
  private static final TestServer server = TestServer.shared();

  @TempDir static Path folder;
  private static Path backup;
  private static Map<String, String> original;

  /** Every refusal must leave it as empty as it was. */
  private static EmptyDatabase untouched;

  @BeforeAll
  static void backUp() {
    server.reset(TestServer.START);
    Beds.register(server, "north");
    Observation report = Beds.report("north", Beds.NOON, "ed-available", 4);
    report.addNote().setText("tab\t, line\n, \\N, \\. and 救急 " + "long ".repeat(50_000));
    server.as("admin").post("Observation", report).expect(201);
    backup = folder.resolve("good.backup");
    original = EmptyDatabase.contents(server.bean(JdbcClient.class));
    CommandResult.of("backup", backup, "--data-dir", server.dataDir()).ok();
    untouched = new EmptyDatabase("untouched");
  }

  @AfterAll
  static void drop() {
    untouched.close();
  }

  @Test
  void aPlainOwnerRestoresEveryRowKeyAndSequenceButOnlyOnce() {
    try (var target = new EmptyDatabase("target")) {
      CommandResult.of("restore", backup, "--database-url", target.url()).ok();
      assertThat(EmptyDatabase.contents(target.jdbc())).isEqualTo(original);

      assertThat(CommandResult.of("restore", backup, "--database-url", target.url()).refusal())
          .contains("not empty");
      assertThat(EmptyDatabase.contents(target.jdbc())).isEqualTo(original);
    }
  }

  @Test
  void nothingIsStoredWhereCopyWouldMissIt() {
    assertThat(
            server
                .bean(JdbcClient.class)
                .sql("select count(*) from pg_largeobject_metadata")
                .query(Integer.class)
                .single())
        .isZero();
  }

  @Test
  void onlyItsOwnerCanReadTheFile() throws IOException {
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
        .isEqualTo("rw-------");
    assertThat(folder).isDirectoryNotContaining("glob:**.part");
  }

  @Test
  void aWriteThatCommitsDuringTheBackupIsWhollyLeftOut() throws Exception {
    Path file = folder.resolve("during.backup");
    try (Connection writer = server.bean(DataSource.class).getConnection();
        var sql = writer.createStatement()) {
      writer.setAutoCommit(false);
      sql.execute(
          "lock facility_identifier; insert into facility (id, name, groups, active) values ('late', 'Late', '{}', true); insert into facility_identifier values ('late', 'a', 'b')");
      var running =
          CompletableFuture.supplyAsync(
              () -> CommandResult.of("backup", file, "--data-dir", server.dataDir()));
      await()
          .until(
              () ->
                  server
                      .bean(JdbcClient.class)
                      .sql("select exists (select from pg_locks where not granted)")
                      .query(Boolean.class)
                      .single());
      writer.commit();
      running.get().ok();
    }
    try (var written = BackupFile.open(file)) {
      assertThat(written.manifest().tables())
          .filteredOn(table -> table.name().matches("facility(_identifier)?"))
          .extracting(BackupManifest.Table::rows)
          .containsExactly(1L, 0L);
    }
  }

  @Test
  void anEarlierReleaseIsBackedUpAsItIsAndRestoredUpToDate() throws SQLException {
    Path file = folder.resolve("old.backup");
    try (var old = new EmptyDatabase("earlier");
        var target = new EmptyDatabase("target");
        Connection connection = old.source().getConnection()) {
      connection.setAutoCommit(false);
      var migrations = new Migrations(connection);
      List<Migrations.Step> known = migrations.known();
      migrations.applyUpTo(known.get(1));
      connection.commit();
      old.jdbc()
          .sql(
              "insert into facility (id, name, groups, active) values ('old', 'Old', '{}', true); create table local_notes (note text)")
          .update();

      CommandResult.of("backup", file, "--database-url", old.url()).ok();
      assertThat(CommandResult.of("restore", file, "--database-url", target.url()).ok())
          .contains("local_notes");

      assertThat(steps(old)).isEqualTo(2);
      assertThat(steps(target)).isEqualTo(known.size());
      assertThat(target.jdbc().sql("select id from facility").query(String.class).list())
          .containsExactly("old");
    }
  }

  private static int steps(EmptyDatabase database) {
    return database
        .jdbc()
        .sql("select count(*) from " + Migrations.HISTORY)
        .query(Integer.class)
        .single();
  }

  @Test
  void aDamagedFileIsRefused() throws IOException {
    byte[] whole = Files.readAllBytes(backup);
    for (byte[] bytes :
        List.of(
            new byte[0],
            "facility,status\n".getBytes(UTF_8),
            Arrays.copyOf(whole, whole.length / 2),
            Arrays.copyOf(whole, whole.length - 1))) {
      assertThat(refusal(Files.write(folder.resolve("bad"), bytes))).contains("damaged");
    }
    assertThat(
            refusal(
                edited(BackupManifest.entry("facility"), rows -> rows.replace("north", "south"))))
        .contains("damaged");
    assertThat(refusal(edited(BackupManifest.ENTRY, manifest -> "{}"))).contains("damaged");
    assertThat(refusal(withManifest(manifest -> manifest.remove("tables")))).contains("damaged");
    assertThat(refusal(folder.resolve("absent"))).contains("absent");
  }

  @Test
  void aFileOfAnotherReleaseIsRefused() throws IOException {
    assertThat(refusal(withManifest(manifest -> manifest.put("format", 2).put("release", "9.1"))))
        .contains("newer release", "9.1");
    assertThat(
            refusal(
                withManifest(
                    manifest -> ((ObjectNode) manifest.at("/migrations/1")).put("checksum", 1))))
        .contains("other migrations");

    Path newer =
        withManifest(
            manifest ->
                manifest
                    .withArray("migrations")
                    .addObject()
                    .put("version", "999")
                    .put("checksum", 1));
    assertThat(CommandResult.of("restore", newer, "--data-dir", folder.resolve("new")).refusal())
        .contains("newer release");
    assertThat(folder.resolve("new")).doesNotExist();
  }

  @Test
  void aFailureHalfwayLeavesNothingBehind() throws IOException {
    Path file =
        withManifest(
            manifest -> ((ArrayNode) manifest.at("/tables/30/columns")).add("no_such_column"));
    assertThat(refusal(file)).contains("no_such_column", "nothing was changed");
  }

  @Test
  void restoreLeavesARunningServerAlone() {
    assertThat(CommandResult.of("restore", backup, "--data-dir", server.dataDir()).refusal())
        .contains("in use");
    server.as("admin").get("Location/north").expect(200);
  }

  @Test
  void backupReplacesABackupAndNothingElse() throws IOException {
    Path earlier = Files.copy(backup, folder.resolve("nightly.backup"));
    Path plan = Files.writeString(folder.resolve("plan.yaml"), "id: mine");

    assertThat(CommandResult.of("backup", earlier, "--database-url", untouched.url()).refusal())
        .contains("no Headroom data");
    assertThat(earlier).hasSameBinaryContentAs(backup);
    CommandResult.of("backup", earlier, "--data-dir", server.dataDir()).ok();

    assertThat(CommandResult.of("backup", plan, "--data-dir", server.dataDir()).refusal())
        .contains("not a Headroom backup");
    assertThat(plan).hasContent("id: mine");
    assertThat(CommandResult.of("backup", folder, "--data-dir", server.dataDir()).refusal())
        .contains("is a folder");
    assertThat(
            CommandResult.of("backup", folder.resolve("a/b"), "--data-dir", server.dataDir())
                .refusal())
        .contains("no folder");
    assertThat(CommandResult.of("backup", earlier, "--data-dir", folder.resolve("typo")).refusal())
        .contains("no database");
  }

  private static String refusal(Path file) {
    String line = CommandResult.of("restore", file, "--database-url", untouched.url()).refusal();
    assertThat(untouched.relations()).isEmpty();
    return line;
  }

  private static Path withManifest(Consumer<ObjectNode> edit) throws IOException {
    var json = new ObjectMapper();
    try (var zip = FileSystems.newFileSystem(backup)) {
      var manifest =
          (ObjectNode) json.readTree(Files.readString(zip.getPath(BackupManifest.ENTRY)));
      edit.accept(manifest);
      return edited(BackupManifest.ENTRY, text -> manifest.toString());
    }
  }

  /** A copy of the backup that is a sound ZIP file, with one entry changed. */
  private static Path edited(String entry, UnaryOperator<String> edit) throws IOException {
    Path copy = Files.write(folder.resolve("edited.backup"), Files.readAllBytes(backup));
    try (var zip = FileSystems.newFileSystem(copy)) {
      Files.writeString(zip.getPath(entry), edit.apply(Files.readString(zip.getPath(entry))));
    }
    return copy;
  }
}
