package headroom.server.diversion.plans;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.facility.FacilityCapabilities;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.server.TestServer;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.server.support.Launch;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.PlanStore;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Location;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a start does to a plan that an earlier release shipped. */
class ShippedUpgradeTest {
  private static final String ID = "san-francisco";
  private static final Plan SHIPPED = Plans.shipped(ID);
  private static final String EARLIER =
      SHIPPED.text().replaceFirst("(?m)^title:.*$", "title: Earlier");
  private final TestServer server = TestServer.shared().reset(TestServer.START);
  private final PlanLoader loader = server.bean(PlanLoader.class);

  @Test
  void theShippedTextIsReplacedOnceWhetherOrNotItIsNamed() {
    loader.loadShipped(Plans.parse(ID, EARLIER));
    start();
    assertThat(running()).isEqualTo("2 " + SHIPPED.title());
    start(ID);
    assertThat(running()).isEqualTo("2 " + SHIPPED.title());
  }

  @Test
  void anAdminsVersionIsNeverReplaced() {
    loader.loadShipped(Plans.parse(ID, EARLIER));
    loader.load(Plans.parse(ID, EARLIER.replace("title: Earlier", "title: Ours")), "admin");
    start(ID);
    start();
    assertThat(running()).isEqualTo("2 Ours");
  }

  @Test
  void norIsAFileThoughItIsACopyOfTheShippedText(@TempDir Path folder) throws IOException {
    loader.loadShipped(Plans.parse(ID, EARLIER));
    start(Files.writeString(folder.resolve("ours.yaml"), EARLIER).toString());
    start();
    assertThat(running()).isEqualTo("1 Earlier");
  }

  @Test
  void aTextThatCannotBeAdoptedDoesNotStopTheStart() {
    String facility = SHIPPED.facilities().keySet().iterator().next();
    loader.loadShipped(Plans.parse(ID, tiny(ID, "elsewhere")));
    loader.load(Plans.parse("other", tiny("other", facility)), "admin");
    start(ID);
    assertThat(running()).isEqualTo("1 Tiny");
  }

  @Test
  void aPlanThatStaysHasItsCapabilitiesPublished() {
    loader.load(Plans.parse("other", tiny("other", "east")), "admin");
    Store store = server.bean(Store.class);
    Location bare = store.read(Location.class, "east").orElseThrow();
    bare.getExtension().removeIf(extension -> FacilityCapabilities.URL.equals(extension.getUrl()));
    store.put(bare);
    start();
    assertThat(server.as("admin").search(Location.class, "capability=emergency")).hasSize(1);
  }

  private static String tiny(String id, String facility) {
    return "{plan: %s, title: Tiny, zone: UTC, facilities: {%s: {name: A, position: [1, 1]}}, statuses: {open: {title: Open, effective: open}}}"
        .formatted(id, facility);
  }

  private void start(String... named) {
    new StartingPlans(
            new Launch(
                "127.0.0.1",
                0,
                server.dataDir(),
                null,
                true,
                false,
                null,
                List.of(named),
                Map.of(),
                null),
            loader,
            server.bean(RegisteredSites.class),
            server.bean(PlanStore.class),
            server.bean(PlanRunner.class),
            server.bean(Transactions.class),
            event -> {})
        .start();
  }

  private String running() {
    RunningPlan running = server.bean(PlanStore.class).find(ID).orElseThrow();
    return running.version() + " " + running.plan().title();
  }
}
