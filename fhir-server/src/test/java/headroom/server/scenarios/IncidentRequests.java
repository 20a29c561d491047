package headroom.server.scenarios;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.profiles.PlanMark;
import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.scenario.Driver;
import headroom.rules.view.Subject;
import headroom.rules.view.incident.Triage;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.movement.incidents.IncidentFixture;
import headroom.server.movement.runs.RunFixture;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Task;

/** Turns the commands about incidents into requests, and reads what was stored of them. */
final class IncidentRequests {
  private final Stored stored;
  private final MovementRequests movement;
  private final Map<String, String> ids = new HashMap<>();

  IncidentRequests(Stored stored, MovementRequests movement) {
    this.stored = stored;
    this.movement = movement;
  }

  Reply send(Client client, IncidentCommand command) {
    String incident = ids.get(command.incident());
    if (command instanceof IncidentCommand.OpenIncident open) {
      Task task =
          IncidentFixture.incident(
              open.name(), open.scene().latitude(), open.scene().longitude(), open.drill());
      open.needs().forEach(need -> TaskDetails.input(task, "need", new CodeType(need)));
      TaskDetails.input(
          task, "expected", open.expected() == null ? null : new IntegerType(open.expected()));
      PlanMark.set(task, stored.plan());
      Reply reply = client.post("Task", task);
      if (reply.status() == 201) {
        ids.put(open.incident(), reply.id());
      }
      return reply;
    } else if (command instanceof IncidentCommand.RecordCasualty record) {
      Task task =
          IncidentFixture.casualty(
              incident, record.tag(), record.triage().code(), record.facility());
      record.needs().forEach(need -> TaskDetails.input(task, "need", new CodeType(need)));
      TaskDetails.input(task, "age", record.age() == null ? null : new IntegerType(record.age()));
      return client.post("Task", task);
    } else if (command instanceof IncidentCommand.Retriage triage) {
      return StatusRequests.post(
          client,
          path(command, triage.tag()) + "/$triage",
          parts -> parts.code("triage", triage.triage().code()));
    } else if (command instanceof IncidentCommand.SendCasualty send) {
      return StatusRequests.post(
          client,
          path(command, send.tag()) + "/$send",
          parts ->
              parts
                  .code("facility", send.facility())
                  .text("call-sign", send.unit())
                  .code(
                      "run",
                      send.run() == null
                          ? null
                          : movement.serverId(new Subject(Subject.Kind.RUN, send.run()))));
    } else if (command instanceof IncidentCommand.ReceiveCasualty arrive) {
      return StatusRequests.post(
          client,
          path(command, arrive.tag()) + "/$receive",
          parts -> parts.code("facility", arrive.facility()));
    } else if (command instanceof IncidentCommand.RestateCasualty restate) {
      return client.patch(
          path(command, restate.tag()),
          RunFixture.status(
              switch (restate.stage()) {
                case AT_SCENE -> "requested";
                case RELEASED -> "cancelled";
                default -> "entered-in-error";
              }));
    }
    return client.patch("Task/" + incident, RunFixture.status("completed"));
  }

  Optional<Driver.Surge> surge(String incident) {
    JsonNode task = stored.get("Task/" + ids.get(incident));
    Map<String, String> polls = new HashMap<>();
    Map<String, Map<String, Integer>> remaining = new HashMap<>();
    for (JsonNode line : Stored.all(task, "incident-ed")) {
      polls.put(Stored.text(line, "facility"), Stored.text(line, "poll"));
      if (Stored.text(line, "answered") != null) {
        remaining.put(
            Stored.text(line, "facility"),
            Triage.POLLED.stream()
                .collect(
                    Collectors.toMap(
                        Triage::code,
                        triage ->
                            Integer.valueOf(
                                Stored.text(Stored.one(line, triage.code()), "remaining")))));
      }
    }
    return Optional.of(new Driver.Surge(polls, remaining));
  }

  Optional<Driver.Hurt> casualty(String incident, String tag) {
    return find(incident, tag)
        .map(
            task ->
                new Driver.Hurt(
                    Stored.brief(task.path("businessStatus")),
                    Stored.brief(task.path("location")),
                    Stored.text(task, "triage"),
                    Boolean.parseBoolean(Stored.text(task, "walk-in"))));
  }

  Optional<String> suggested(String incident, String tag) {
    return find(incident, tag)
        .flatMap(
            task ->
                Stored.all(stored.get("Task/" + Stored.id(task) + "/$suggest"), "ed").stream()
                    .filter(ed -> Boolean.parseBoolean(Stored.text(ed, "suitable")))
                    .map(ed -> Stored.text(ed, "facility"))
                    .findFirst());
  }

  private String path(IncidentCommand command, String tag) {
    return "Task/" + Stored.id(find(command.incident(), tag).orElseThrow());
  }

  private Optional<JsonNode> find(String incident, String tag) {
    return stored
        .search("Task", "part-of=Task/" + ids.get(incident) + "&identifier=" + tag)
        .stream()
        .findFirst();
  }
}
