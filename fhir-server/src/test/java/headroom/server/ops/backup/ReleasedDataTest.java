package headroom.server.ops.backup;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.rules.plan.Facility;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.capacity.intake.Beds;
import headroom.server.cli.ServerNode;
import headroom.server.support.Launch;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What release 1.0.0 stored must open, whole, in every later one. The file is a backup that it made
 * of a demo, without its keys, and must never be made anew. In it Kent has reported beds, two
 * northern hospitals are diverting, a run is on Ohio's rotation, and a websocket has events
 * waiting.
 */
class ReleasedDataTest {
  private static final Path ROOT = Path.of(System.getProperty("headroom.root"));
  private static final Path RELEASED = ROOT.resolve("fhir-server/src/test/resources/releases");

  @TempDir Path data;

  @Test
  void theFirstReleasesDataOpensAndItsPlansRunOn() throws IOException {
    CommandResult.of("restore", RELEASED.resolve("1.0.0.backup"), "--data-dir", data).ok();
    String added =
        CommandResult.of("client", "add", "checker", "--role", "admin", "--data-dir", data)
            .ok()
            .strip();
    String secret = added.substring(added.lastIndexOf(' ') + 1);

    try (ServerNode node =
        ServerNode.start(
            new Launch(
                "127.0.0.1",
                0,
                data,
                null,
                true,
                false,
                Instant.EPOCH,
                List.of(),
                Map.of(),
                null))) {
      Client admin = Client.signedIn("http://127.0.0.1:" + node.port(), "checker", secret);

      assertThat(Beds.csv(admin.get("Location/$capacity?_format=csv&facility=kent"), "value"))
          .containsExactly("3");
      assertThat(admin.search(Observation.class, "component-code=ed-available")).hasSize(1);
      assertThat(node.bean(PlanStore.class).all())
          .hasSize(6)
          .allSatisfy(plan -> assertThat(plan.text()).isEqualTo(Plans.shipped(plan.id()).text()));
      assertThat(admin.search(Location.class, "plan=rhode-island&capability=emergency"))
          .map(Location::getIdPart)
          .contains("kent");
      assertThat(
              Beds.csv(
                  admin.get("Location/$capacity?_format=csv&plan=rhode-island&capability=trauma-2"),
                  "facility"))
          .containsExactlyInAnyOrderElementsOf(
              Plans.shipped("rhode-island").facilities().values().stream()
                  .filter(facility -> facility.capabilities().contains("trauma-2"))
                  .map(Facility::id)
                  .toList())
          .isNotEmpty();
      resend(admin, "Observation", "report.json");
      resend(admin, "Encounter", "run.json");
      assertThat(admin.search(Task.class, "code=destination-assignment&status=requested"))
          .extracting(task -> task.getLocation().getReference())
          .containsExactly("Location/grant");

      admin.post("Observation", Declare.diverting("fatima")).expect(201);
      assertThat(admin.search(Flag.class, "status=active"))
          .extracting(flag -> flag.getCode().getCodingFirstRep().getCode())
          .containsExactlyInAnyOrder("mass-casualty", "all-accepting-north");
      String subscription = admin.search(Subscription.class, "type=websocket").get(0).getIdPart();
      assertThat(
              admin
                  .get(
                      "Subscription/"
                          + subscription
                          + "/$events?eventsSinceNumber=1&eventsUntilNumber=3")
                  .ok()
                  .body())
          .contains("Location/landmark", "Location/miriam", "Location/fatima");
    }
  }

  /** A 200 shows that the server knows it as one that it has had. */
  private static void resend(Client client, String type, String file) throws IOException {
    client
        .send("POST", type, "application/fhir+json", Files.readString(RELEASED.resolve(file)))
        .expect(200);
  }
}
