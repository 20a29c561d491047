package headroom.server.diversion.plans;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.server.cli.Headroom;
import headroom.server.movement.runs.RunFixture;
import headroom.server.storage.database.Database;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

class RegisteredFacilitiesTest {
  private static final String LIST =
      "name,ccn,latitude,longitude,capabilities\nValley General,060001,39.08,-108.56,pci\nVeterans,06002F,39.1,-108.5,\n";
  private static final String PLAN =
      """
      plan: valley
      title: Valley
      zone: America/Denver
      facilities:
        general: {ccn: "060001"}
        veterans: {id: ccn-06002F}
      statuses:
        open: {title: Open, effective: open}
      duties:
        roll-call: {at: ["12:00"], answer-within: 10m, called: [{who: [general, veterans]}]}
      """;
  private final TestServer server = TestServer.shared().reset(TestServer.START);
  private final Client admin = server.as("admin");

  @BeforeEach
  void twoHospitals() {
    admin.send("POST", "$import-facilities", "text/csv", LIST).ok();
  }

  @Test
  void aPlanTakesInRegisteredFacilitiesAndKeepsWhatItFound() {
    assertThat(load(PLAN).ok().headers().allValues("Warning").toString())
        .contains("general is ccn-060001");
    assertThat(admin.search(Location.class, ""))
        .map(Location::getIdPart)
        .containsExactlyInAnyOrder("ccn-060001", "ccn-06002F");
    assertThat(admin.search(Location.class, "plan=valley&capability=pci"))
        .map(Location::getName)
        .containsExactly("Valley General");
    assertThat(load(PLAN).ok().resource(PlanDefinition.class).getVersion()).isEqualTo("1");
    rename();
    assertThat(
            new PlanStore(server.bean(JdbcClient.class))
                .find("valley")
                .orElseThrow()
                .plan()
                .facility("ccn-060001")
                .name())
        .isEqualTo("Valley General");
    String source =
        admin
            .get("PlanDefinition/valley/$source")
            .ok()
            .resource(Parameters.class)
            .getParameterValue("source")
            .primitiveValue();
    assertThat(load(source).ok().resource(PlanDefinition.class).getVersion()).isEqualTo("2");
    assertThat(
            server
                .bean(PlanStore.class)
                .find("valley")
                .orElseThrow()
                .plan()
                .facility("ccn-060001")
                .name())
        .isEqualTo("Renamed");
  }

  @Test
  void aRestartLoadsNoNewVersionForAChangeInTheDirectory() {
    PlanLoader loader = server.bean(PlanLoader.class);
    loader.load(Plans.parse("valley", PLAN, server.bean(RegisteredSites.class).snapshot()), null);
    rename();
    assertThat(
            loader
                .load(
                    Plans.parse("valley", PLAN, server.bean(RegisteredSites.class).snapshot()),
                    null)
                .getVersion())
        .isEqualTo("1");
  }

  @Test
  void aDuplicateIsWarnedOfAndAnUnknownOneRefused() {
    assertThat(load(PLAN.replace("060001", "060009")).expect(422).problem())
        .contains("plan:5:", "060009");
    assertThat(
            load(PLAN.replace(
                    "ccn: \"060001\"", "name: Valley Hospital, position: [39.081, -108.56]"))
                .ok()
                .headers()
                .allValues("Warning")
                .toString())
        .contains("general may duplicate the registered facility ccn-060001");
  }

  @Test
  void aCommandFindsThemInTheDatabase(@TempDir Path folder) throws IOException {
    var out = new StringWriter();
    assertThat(
            Headroom.commandLine()
                .setOut(new PrintWriter(out))
                .execute(
                    "plan",
                    "check",
                    Files.writeString(folder.resolve("valley.yaml"), PLAN).toString(),
                    "--database-url",
                    server.bean(Database.class).url()))
        .isZero();
    assertThat(out.toString()).contains("Valley General", "Dispatch holds them");
  }

  @Test
  void aRollCallWithNoHostIsDispatchs() {
    load(PLAN).ok();
    server.advanceClock("2027-01-12T19:00:00Z");
    Task call = admin.search(Task.class, "code=roll-call").get(0);
    assertThat(call.getOwner().getIdentifier().getValue()).isEqualTo("dispatcher");
    for (String facility : List.of("ccn-060001", "ccn-06002F")) {
      admin
          .post(
              "Task/" + call.getIdPart() + "/$answer",
              RunFixture.parameters("facility", new StringType(facility)))
          .ok();
    }
    assertThat(admin.read(Task.class, call.getIdPart()).getStatus())
        .isEqualTo(Task.TaskStatus.COMPLETED);
  }

  private void rename() {
    admin
        .put("Location/ccn-060001", admin.read(Location.class, "ccn-060001").setName("Renamed"))
        .ok();
  }

  private Reply load(String yaml) {
    return admin.send("POST", "PlanDefinition/$load", "application/yaml", yaml);
  }
}
