package headroom.server.movement.runs;

import static headroom.server.movement.runs.RunFixture.arrival;
import static headroom.server.movement.runs.RunFixture.assignment;
import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.destination;
import static headroom.server.movement.runs.RunFixture.near;
import static headroom.server.movement.runs.RunFixture.parameters;
import static headroom.server.movement.runs.RunFixture.scene;
import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.together;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.rules.plan.Facility;
import headroom.server.Client;
import headroom.server.TestServer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.Encounter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rotation, as many crews meet it at once. */
class RotationTest {
  private static final String PLAN = "central-ohio";

  private final TestServer server = TestServer.shared();
  private Client crew;

  @BeforeEach
  void activate() {
    server.reset(TestServer.START, PLAN);
    crew = server.as("ems-" + PLAN);
    List.of("grant", "riverside", "doctors").forEach(ed -> declare(server, PLAN, ed, "divert"));
    server
        .as("dispatch-" + PLAN)
        .post("PlanDefinition/" + PLAN + "/$start-mode", parameters("mode", "transport-plan"))
        .ok();
  }

  @Test
  void sixteenClientsGetExactlyTenTimesEachRatio() {
    var random = new Random(4);
    List<Encounter> runs =
        IntStream.range(0, 560)
            .mapToObj(
                i -> scene(39.85 + random.nextDouble() * 0.3, -83.15 + random.nextDouble() * 0.35))
            .toList();

    List<String> destinations =
        together(runs.size(), i -> destination(assignment(crew, runs.get(i))));

    Map<String, Long> expected =
        Plans.shipped(PLAN).eds().stream()
            .filter(ed -> ed.ratio() > 0)
            .collect(Collectors.toMap(Facility::id, ed -> 10L * ed.ratio()));
    assertThat(
            destinations.stream().collect(Collectors.groupingBy(ed -> ed, Collectors.counting())))
        .hasSize(20)
        .isEqualTo(expected);
  }

  @Test
  void everyArrivalUsesOneSlotAndACancelledRunGivesItsBack() {
    server.as("ehr-grant").post("Encounter", arrival("grant")).expect(201);
    Encounter resent = near(PLAN, "grant");
    assignment(crew, resent);
    step(crew, assignment(crew, resent), "arrive").ok();
    step(crew, assignment(crew, near(PLAN, "grant")), "cancel").ok();
    step(crew, assignment(crew, near(PLAN, "grant")), "arrive", "facility", "riverside").ok();

    List<Boolean> toGrant =
        IntStream.range(0, 3)
            .mapToObj(i -> destination(assignment(crew, near(PLAN, "grant"))).equals("grant"))
            .toList();

    assertThat(toGrant).containsExactly(true, true, false);
  }
}
