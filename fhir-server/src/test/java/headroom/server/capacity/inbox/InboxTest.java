package headroom.server.capacity.inbox;

import static headroom.server.capacity.intake.Beds.counts;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.TestServer;
import headroom.server.access.Access;
import headroom.server.access.audit.AuditTrail;
import headroom.server.capacity.imports.BedImporter;
import headroom.server.capacity.imports.Imports;
import headroom.server.capacity.intake.Beds;
import headroom.server.cli.Headroom;
import headroom.server.login.Callers;
import headroom.server.storage.database.Database;
import headroom.server.support.memory.MemoryBudget;
import headroom.server.support.memory.MemoryShare;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.Transactions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class InboxTest {
  private static final String FILE = "Site,time,Free\nkent,2027-01-12 12:00,12\n";
  private static final Duration SETTLE = Duration.ofSeconds(30);

  private final TestServer server = TestServer.shared();
  @TempDir Path root;
  private Path folder;
  private InboxWatcher node;
  private long now;

  @BeforeEach
  void oneSender() throws IOException {
    server.reset(TestServer.START, "rhode-island");
    folder = Files.createDirectory(root.resolve("kent"));
    node = node(null);
    set();
  }

  @Test
  void aFinishedFileIsTakenOnceAndAnswered() throws Exception {
    drop("beds.csv", FILE);
    settle();
    assertThat(result("beds.csv"))
        .startsWith("imported\nFile: beds.csv, 40 bytes")
        .contains("1 row: 1 created");
    node = node(null);
    settle();
    assertThat(result("beds.csv")).contains("1 created");
    assertThat(counts(server, "facility=kent")).containsExactly("kent ed-available=12");
    assertThat(server.as("admin").search(AuditEvent.class, "altid=ehr-kent&subtype=administered"))
        .hasSize(1);

    drop("beds.csv", FILE.replace(",12\n", ",7\n"));
    settle();
    assertThat(result("beds.csv")).contains("1 updated");
    assertThat(counts(server, "facility=kent")).containsExactly("kent ed-available=7");
  }

  @Test
  void nodesThatLookAtOnceTakeEachFileOnce() throws Exception {
    set("--finished-by", "rename");
    for (int hour = 1; hour <= 6; hour++) {
      drop(hour + ".csv", FILE.replace("12:00", hour + ":00"));
    }
    ExecutorService nodes = Executors.newFixedThreadPool(3);
    Callable<Boolean> look =
        () -> {
          node(null).look(0);
          return true;
        };
    for (Future<Boolean> done : nodes.invokeAll(List.of(look, look, look))) {
      done.get();
    }
    nodes.shutdown();
    for (int hour = 1; hour <= 6; hour++) {
      assertThat(result(hour + ".csv")).contains("1 created");
    }
    assertThat(server.as("admin").search(AuditEvent.class, "altid=ehr-kent&subtype=administered"))
        .hasSize(6);
  }

  @Test
  void aCrashLosesNoResultAndStoresNothingTwice() throws Exception {
    drop("beds.csv", FILE);
    settle();
    // As if it had died before writing the result, and then before recording the file.
    for (String undo :
        List.of("update inbox_file set answered = false", "delete from inbox_file")) {
      Files.delete(folder.resolve("beds.csv.result.txt"));
      server.bean(JdbcClient.class).sql(undo).update();
      node = node(null);
      settle();
      assertThat(result("beds.csv"))
          .contains(undo.startsWith("update") ? "1 created" : "1 unchanged");
    }
    assertThat(
            server
                .as("admin")
                .search(Observation.class, "subject=Location/kent&component-code=ed-available"))
        .hasSize(1);
  }

  @Test
  void aFileForWhichThereIsNoRoomWaitsAndSoDoesTheOneThatCorrectsIt() throws Exception {
    var memory = new MemoryBudget(64 << 20, Duration.ZERO);
    node =
        node(
            null,
            new ArrivalImporter(
                memory,
                server.bean(Imports.class),
                server.bean(BedImporter.class),
                server.bean(Callers.class),
                server.bean(Access.class),
                server.bean(FileSenders.class),
                server.bean(TakenFiles.class),
                server.bean(SenderNotices.class),
                server.bean(AuditTrail.class),
                server.bean(Transactions.class)));
    drop("1.csv", FILE + (" ".repeat(999) + "\n").repeat(5000));
    drop("2.csv", FILE.replace(",12\n", ",7\n"));

    MemoryShare other = memory.open();
    try (other) {
      MemoryShare.charge(memory.bytes());
      settle();
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.result.txt");

    node.look(now);
    assertThat(result("1.csv")).contains("1 created");
    assertThat(counts(server, "facility=kent")).containsExactly("kent ed-available=7");
  }

  @Test
  void aFileThatGrowsOrIsCutOffIsNotRead() throws Exception {
    drop("beds.csv.filepart", FILE);
    drop("beds.csv", "Site,time,Free\n");
    node.look(now);
    drop("beds.csv", FILE.replace("2\n", ""));
    now += SETTLE.toNanos();
    node.look(now);
    assertThat(folder.resolve("beds.csv.result.txt")).doesNotExist();
    settle();
    assertThat(result("beds.csv")).startsWith("refused").contains("cut off");
    assertThat(counts(server, "facility=kent")).isEmpty();
    drop("beds.csv", FILE);
    settle();
    assertThat(counts(server, "facility=kent")).containsExactly("kent ed-available=12");
    assertThat(categories()).containsExactlyInAnyOrder("sender-refused", "sender-resumed");
  }

  @Test
  void aMarkerMustFollowItsFile() throws Exception {
    set("--finished-by", "marker", "--file-time");
    Instant noon = Instant.parse(Beds.NOON);
    Files.setLastModifiedTime(drop("beds.csv", "Site,Free\nkent,4"), FileTime.from(noon));
    Files.setLastModifiedTime(drop("beds.csv.done", ""), FileTime.from(noon.minusSeconds(3600)));
    settle();
    assertThat(counts(server, "facility=kent")).isEmpty();
    Files.setLastModifiedTime(folder.resolve("beds.csv.done"), FileTime.from(noon));
    node.look(now);
    assertThat(
            Beds.csv(
                server
                    .as("admin")
                    .get("Location/$capacity?_format=csv&facility=kent&figure=ed-available"),
                "value",
                "time"))
        .containsExactly("4 " + Beds.NOON);
  }

  @Test
  void aSenderHasOnlyItsLoginsRights() throws Exception {
    drop("beds.csv", FILE + "miriam,2027-01-12 12:00,1\n");
    settle();
    assertThat(result("beds.csv"))
        .startsWith("refused")
        .contains("row 3 is of miriam", "ehr-kent may not");
    assertThat(counts(server, "")).isEmpty();
    assertThat(
            sender(
                "set",
                "kent",
                "--login",
                "health-department",
                "--quiet-after",
                "2h",
                "--map",
                "facility=Site",
                "--map",
                "ed-available=Free"))
        .startsWith("Saved");
    settle();
    assertThat(result("beds.csv")).contains("2 created");
  }

  @Test
  void noLinkIsFollowed() throws Exception {
    Path outside = Files.writeString(root.resolve("outside.csv"), FILE);
    Files.createSymbolicLink(folder.resolve("soft.csv"), outside);
    Files.createSymbolicLink(folder.resolve("soft.csv.result.txt"), outside);
    Files.createLink(folder.resolve("hard.csv"), outside);
    Files.writeString(Files.createDirectory(folder.resolve("below")).resolve("beds.csv"), FILE);
    settle();
    assertThat(List.of(result("soft.csv"), result("hard.csv")))
        .allMatch(text -> text.startsWith("refused") && text.contains("is a link"));
    assertThat(outside).hasContent(FILE);

    Files.createSymbolicLink(folder.resolve("upload"), root);
    set("--folder", "kent/upload");
    settle();
    assertThat(sender("list")).contains("reached through a link");
    assertThat(counts(server, "")).isEmpty();
  }

  @Test
  void aResultThatCannotBeWrittenHoldsUpNoOtherFile() throws Exception {
    Files.createDirectory(folder.resolve("a.csv.result.txt"));
    drop("a.csv", FILE);
    drop("b.csv", FILE.replace("12:00", "12:30"));
    settle();
    assertThat(result("b.csv")).contains("1 created");
    assertThat(sender("list")).contains("cannot be read or answered");
    Files.delete(folder.resolve("a.csv.result.txt"));
    settle();
    settle();
    assertThat(result("a.csv")).contains("1 created");
    assertThat(sender("list")).endsWith("ok\n");
  }

  @Test
  void silenceIsAnnouncedOnceADayAndARepeatedFileDoesNotEndIt() throws Exception {
    drop("a.csv", FILE);
    settle();
    passTo("2027-01-12T19:59:00Z");
    assertThat(categories()).isEmpty();
    drop("b.csv", FILE);
    settle();
    passTo("2027-01-12T20:05:00Z");
    passTo("2027-01-12T21:00:00Z");
    assertThat(
            server
                .as("ehr-kent")
                .search(
                    Communication.class,
                    "category=sender-quiet&plan=rhode-island&recipient=Organization/kent"))
        .map(notice -> notice.getPayloadFirstRep().getContent().primitiveValue())
        .containsExactly(
            "The sender kent (Kent Hospital) has sent no new bed counts for 2 hours 5 minutes.");
    assertThat(metrics())
        .contains(
            "headroom_sender_quiet{sender=\"kent\"} 1.0",
            "headroom_sender_silence_seconds{sender=\"kent\"} 10800.0");
    passTo("2027-01-13T20:05:00Z");
    drop("c.csv", FILE.replace("01-12", "01-13"));
    settle();
    assertThat(categories())
        .containsExactlyInAnyOrder("sender-quiet", "sender-quiet", "sender-resumed");
    assertThat(metrics()).contains("headroom_sender_quiet{sender=\"kent\"} 0.0");
  }

  @Test
  void aSenderOfNoPlanThatNeverSentIsAnnouncedToo() {
    sender("remove", "kent");
    sender("set", "state", "--login", "health-department", "--quiet-after", "1h");
    passTo("2027-01-12T19:30:00Z");
    assertThat(categories()).containsExactly("sender-quiet");
    String id =
        server.as("admin").search(Communication.class, "category=sender-quiet").get(0).getIdPart();
    assertThat(
            server
                .as("admin")
                .post("Communication/" + id + "/$confirm", new Parameters())
                .expect(422)
                .problem())
        .contains("no receipt");
  }

  @Test
  void filesAreDeletedOnlyWhenTheSettingSaysSo() throws Exception {
    drop("beds.csv", FILE);
    settle();
    server
        .bean(JdbcClient.class)
        .sql("update inbox_file set taken_at = taken_at - interval '8 days'")
        .update();
    settle();
    assertThat(folder.resolve("beds.csv")).exists();
    node(Duration.ofDays(7)).look(now);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aBadSenderIsNotSaved() {
    assertThat(sender("set", "x", "--quiet-after", "1h")).contains("no login x");
    assertThat(sender("set", "x", "--quiet-after", "1h", "--login", "exchange"))
        .contains("may not report beds");
    assertThat(sender("set", "x", "--quiet-after", "1h", "--folder", "../etc"))
        .contains("--folder");
    assertThat(sender("set", "x", "--quiet-after", "1h", "--login", "ehr-kent", "--folder", "kent"))
        .contains("another sender");
    assertThat(sender("set", "x", "--quiet-after", "90")).contains("--quiet-after");
    assertThat(sender("set", "x", "--quiet-after", "1h", "--map", "sofas=Free"))
        .contains("neither a figure");
    assertThat(sender("show", "x")).contains("no sender x");
    assertThat(sender("show", "kent")).contains("--quiet-after 2h", "--map 'ed-available = Free'");
  }

  private InboxWatcher node(Duration keep) {
    return node(keep, server.bean(ArrivalImporter.class));
  }

  private InboxWatcher node(Duration keep, ArrivalImporter importer) {
    return new InboxWatcher(
        new InboxSettings(root.toFile(), SETTLE, keep),
        server.bean(FileSenders.class),
        server.bean(TakenFiles.class),
        importer);
  }

  private void settle() throws SQLException {
    node.look(now);
    now += SETTLE.toNanos();
    node.look(now);
  }

  private void passTo(String time) {
    server.bean(PlanClock.class).advance(Instant.parse(time));
    server.bean(SilenceWatcher.class).check();
  }

  private Path drop(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private String result(String name) throws IOException {
    return Files.readString(folder.resolve(name + ".result.txt"));
  }

  private String metrics() {
    return server.as("health-department").get("/actuator/prometheus").body();
  }

  private List<String> categories() {
    return server
        .as("health-department")
        .search(Communication.class, "category=sender-quiet,sender-refused,sender-resumed")
        .stream()
        .map(notice -> notice.getCategoryFirstRep().getCodingFirstRep().getCode())
        .toList();
  }

  private void set(String... more) {
    assertThat(
            sender(
                Stream.concat(
                        Stream.of(
                            "set",
                            "kent",
                            "--login",
                            "ehr-kent",
                            "--quiet-after",
                            "2h",
                            "--map",
                            "facility=Site",
                            "--map",
                            "ed-available=Free"),
                        Stream.of(more))
                    .toArray(String[]::new)))
        .startsWith("Saved");
  }

  private String sender(String... arguments) {
    var said = new StringWriter();
    Headroom.commandLine()
        .setOut(new PrintWriter(said, true))
        .setErr(new PrintWriter(said, true))
        .execute(
            Stream.of(
                    List.of("sender"),
                    List.of(arguments),
                    List.of("--database-url", server.bean(Database.class).url()))
                .flatMap(List::stream)
                .toArray(String[]::new));
    return said.toString();
  }
}
