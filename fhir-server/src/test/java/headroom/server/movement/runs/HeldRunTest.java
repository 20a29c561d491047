package headroom.server.movement.runs;

import static headroom.server.movement.runs.RunFixture.approve;
import static headroom.server.movement.runs.RunFixture.assignment;
import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.destination;
import static headroom.server.movement.runs.RunFixture.near;
import static headroom.server.movement.runs.RunFixture.parameters;
import static headroom.server.movement.runs.RunFixture.place;
import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.texts;
import static headroom.server.movement.runs.RunFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.terminology.Need;
import java.util.List;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.junit.jupiter.api.Test;

/** Assignments that wait for an approver or a refusal form. */
class HeldRunTest {
  private final TestServer server = TestServer.shared();

  @Test
  void aPatientWhoInsistsGoesAfterConsultationAndARefusalForm() {
    String plan = "central-california";
    server.reset(TestServer.START, plan);
    Client crew = server.as("ems-" + plan);
    Client physician = server.as("base-physician-" + plan);
    declare(
        server, plan, "ca-north", "case-by-case", "reason", "equipment-failure", "affects", "ct");
    Encounter run = near(plan, "ca-north").addReasonCode(Need.CT.concept());

    Task held =
        assignment(
            crew, with(with(run, "prefers", place("ca-north")), "insists", new BooleanType(true)));

    assertThat(held.getStatus()).isEqualTo(TaskStatus.ONHOLD);
    assertThat(destination(held)).isNotNull().isNotEqualTo("ca-north");
    assertThat(texts(held, "requested")).containsExactly("ca-north");
    assertThat(texts(held, "awaiting")).containsExactly("base-physician", "refusal-form");
    physician.get("Task/" + held.getIdPart()).ok();

    approve(physician, held.getEncounter().getReference());
    physician.get("Task/" + held.getIdPart()).expect(403);
    Task released = step(crew, held, "refusal-form").ok().resource(Task.class);

    assertThat(released.getStatus()).isEqualTo(TaskStatus.REQUESTED);
    assertThat(destination(released)).isEqualTo("ca-north");
  }

  @Test
  void aRunWaitsWhileEveryEdIsClosedAndGoesToTheFirstThatOpens() {
    String plan = "johnson-county";
    server.reset(TestServer.START, plan);
    Client crew = server.as("ems-" + plan);
    List.of("joco-north", "joco-south", "joco-trauma")
        .forEach(ed -> declare(server, plan, ed, "closed"));
    Task waiting = assignment(crew, near(plan, "joco-north"));
    assertThat(waiting.hasLocation()).isFalse();
    assertThat(waiting.getStatus()).isEqualTo(TaskStatus.ONHOLD);

    declare(server, plan, "joco-south", "open");

    assertThat(destination(server.as("ehr-joco-south").read(Task.class, waiting.getIdPart())))
        .isEqualTo("joco-south");
  }

  @Test
  void aPhaseAddsDirectivesAndItsApproverMayNameTheDestination() {
    String plan = "johnson-county";
    server.reset(TestServer.START, plan);
    Client crew = server.as("ems-" + plan);
    server
        .as("admin")
        .post(
            "PlanDefinition/" + plan + "/$start-mode",
            parameters("mode", "phase-2", "reason", "Calls are stacking"))
        .ok();

    assertThat(texts(assignment(crew, near(plan, "joco-north")), "directive"))
        .containsExactly("clear-without-report");

    Task held =
        assignment(
            crew,
            with(
                with(near(plan, "joco-north"), "transfer", new BooleanType(true)),
                "prefers",
                place("joco-trauma")));
    assertThat(texts(held, "awaiting")).containsExactly("medical-director");
    Task named =
        step(
                server.as("medical-director-" + plan),
                held,
                "override",
                "destination",
                "joco-south",
                "reason",
                "Closer")
            .ok()
            .resource(Task.class);

    assertThat(destination(named)).isEqualTo("joco-south");
    assertThat(named.getStatus()).isEqualTo(TaskStatus.REQUESTED);
  }
}
