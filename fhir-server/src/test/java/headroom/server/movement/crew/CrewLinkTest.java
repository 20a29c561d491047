package headroom.server.movement.crew;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The link by which a crew updates its one mission. */
class CrewLinkTest {
  private static final String PLAN = "north-carolina";

  private final TestServer server = TestServer.shared();
  private Client coordinator;
  private Task mission;
  private String token;

  @BeforeEach
  void dispatch() {
    server.reset(TestServer.START, PLAN);
    coordinator = server.as("dispatch-" + PLAN);
    MoveFixture.register(coordinator, MoveFixture.unit("medic-7", "specialty", true, 10));
    Task request = MoveFixture.request("nc-coast", "nc-inland", 60);
    request.addNote().setText("Use the east door");
    mission = MoveFixture.mission(coordinator, request);
    MoveFixture.step(coordinator, mission, "crew-link").expect(409);
    token = token("dispatch");
  }

  @Test
  void itShowsAndUpdatesItsMissionAndDiesWithIt() {
    Task next =
        MoveFixture.mission(coordinator, MoveFixture.request("nc-inland", "nc-mountain", 60));
    JsonNode briefing = crew(token).get("/crew/mission").ok().json();
    assertThat(briefing.at("/to/id").asText()).isEqualTo("nc-inland");
    assertThat(briefing.at("/notes/0").asText()).isEqualTo("Use the east door");

    assertThat(
            post("progress", "{\"progress\":\"transporting\"}")
                .ok()
                .json()
                .path("progress")
                .asText())
        .isEqualTo("transporting");
    assertThat(RunFixture.texts(coordinator.read(Task.class, mission.getIdPart()), "progress"))
        .containsExactly("transporting");
    post("progress", "{\"progress\":\"en-route\"}").expect(409);
    assertThat(
            post("complete", "{\"unitStatus\":\"available\"}").ok().json().path("stage").asText())
        .isEqualTo("completed");

    // The unit is on its next mission now, which the old link must not reach.
    MoveFixture.step(coordinator, next, "dispatch").ok();
    crew(token).get("/crew/mission").expect(401);
    post("complete", "{\"unitStatus\":\"available\"}").expect(401);
  }

  @Test
  void itIsStoredOnlyAsAHashAndOpensNothingElse() {
    assertThat(
            server
                .bean(JdbcClient.class)
                .sql("select l::text from crew_link l")
                .query(String.class)
                .single())
        .doesNotContain(token);
    assertThat(coordinator.get("Task").body()).doesNotContain(token);
    crew(token).get("Task/" + mission.getIdPart()).expect(401);
    coordinator.get("/crew/mission").expect(401);
    server.anonymous().get("/crew/mission").expect(401);
  }

  @Test
  void itDiesWhenRenewedExpiredOrCancelled() {
    String second = token("crew-link");
    crew(token).get("/crew/mission").expect(401);
    crew(second).get("/crew/mission").ok();

    server.bean(JdbcClient.class).sql("update crew_link set expires = now()").update();
    crew(second).get("/crew/mission").expect(401);

    String third = token("crew-link");
    MoveFixture.step(coordinator, mission, "cancel").ok();
    crew(third).get("/crew/mission").expect(401);
  }

  @Test
  void badInputIsExplained() {
    assertThat(
            post("progress", "{\"progress\":\"lost\"}").expect(422).json().path("error").asText())
        .contains("at-pickup");
    post("progress", "{").expect(400);
    post("complete", "{\"unitStatus\":\"committed\"}").expect(422);
    post("complete", "").expect(422);
  }

  private String token(String step) {
    String link =
        MoveFixture.step(coordinator, mission, step)
            .ok()
            .resource(Parameters.class)
            .getParameterValue("crew-link")
            .primitiveValue();
    assertThat(link).startsWith(server.root() + "/board/crew.html#");
    return link.substring(link.indexOf('#') + 1);
  }

  private Client crew(String bearer) {
    return server.anonymous().with("Authorization", "Bearer " + bearer);
  }

  private Reply post(String step, String json) {
    return crew(token).send("POST", "/crew/" + step, "application/json", json);
  }
}
