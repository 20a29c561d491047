package headroom.server.scenarios;

import static headroom.server.scenarios.StatusRequests.post;
import static headroom.server.scenarios.Stored.all;
import static headroom.server.scenarios.Stored.brief;
import static headroom.server.scenarios.Stored.text;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.scenario.Driver;
import headroom.rules.view.Place;
import headroom.rules.view.Subject;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.movement.transport.MoveFixture;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;

/**
 * Turns the commands about beds into requests, and reads a search back from its Tasks.
 *
 * @param ids the server's ids. A case shares its id with its first mission.
 */
record BedRequests(Stored stored, Map<Subject, String> ids) {
  Reply send(Client client, PlacementCommand command) {
    String task = "Task/" + command.id() + "-request/$";
    if (command instanceof PlacementCommand.RequestBed request) {
      Reply reply = client.post("Task", task(request.request()));
      if (reply.status() == 201) {
        ids.put(
            new Subject(Subject.Kind.MISSION, command.id()), reply.id().replace("-request", ""));
      }
      return reply;
    } else if (command instanceof PlacementCommand.OfferBed offer) {
      return post(
          client,
          task + "offer",
          parts ->
              parts
                  .codes("facility", offer.to().stream().map(Place::id).toList())
                  .number("minutes", offer.minutes()));
    } else if (command instanceof PlacementCommand.AcceptBed accept) {
      return post(
          client,
          answered(accept, accept.hospital()) + "accept",
          parts ->
              parts.code("facility", accept.hospital().id()).text("clinician", accept.clinician()));
    } else if (command instanceof PlacementCommand.DeclineBed decline) {
      return post(
          client,
          answered(decline, decline.hospital()) + "decline",
          parts ->
              parts.code("facility", decline.hospital().id()).text("reason", decline.reason()));
    } else if (command instanceof PlacementCommand.Evacuate evacuate) {
      return evacuate(client, evacuate);
    }
    return post(
        client,
        task
            + (command instanceof PlacementCommand.EndSearch end
                ? (end.unfilled() ? "unfilled" : "cancel")
                : "arrive"),
        parts -> {});
  }

  /** A hospital answers on its own offer, and a coordinator on the request. */
  private String answered(PlacementCommand command, Place hospital) {
    return "Task/"
        + offers(command.id()).stream()
            .filter(
                offer ->
                    command.actor().roles().contains("hospital")
                        && hospital.id().equals(brief(offer.path("location"))))
            .map(Stored::id)
            .reduce((earlier, later) -> later)
            .orElse(command.id() + "-request")
        + "/$";
  }

  private List<JsonNode> offers(String id) {
    return Stored.texts(stored.get("Task/" + id + "-request"), "offer").stream()
        .map(offer -> stored.get("Task/" + offer))
        .toList();
  }

  private Reply evacuate(Client client, PlacementCommand.Evacuate command) {
    Reply proposal =
        post(
            client,
            "PlanDefinition/" + stored.plan() + "/$plan-evacuation",
            parts -> {
              parts.code("from", command.evacuees().get(0).request().from().id());
              command.evacuees().stream()
                  .map(Evacuee::request)
                  .forEach(
                      patient ->
                          parts
                              .group("patient")
                              .text("tag", patient.tag())
                              .code("bed", patient.bed())
                              .number("age", patient.age())
                              .codes("need", patient.needs())
                              .code("prefers", patient.prefers())
                              .code("care-level", patient.level().code())
                              .code("priority", patient.priority().code()));
            });
    if (proposal.status() != 200) {
      return proposal;
    }
    for (int number = 1; number <= command.evacuees().size(); number++) {
      ids.put(
          new Subject(Subject.Kind.MISSION, PlacementCommand.Evacuate.caseId(command.id(), number)),
          PlacementCommand.Evacuate.caseId(proposal.id(), number));
    }
    return post(client, "Task/" + proposal.id() + "/$confirm-evacuation", parts -> {});
  }

  private static Task task(BedRequest request) {
    Task task =
        MoveFixture.bed(request.from().id(), request.bed())
            .setPriority(Task.TaskPriority.fromCode(request.priority().code()));
    MoveFixture.with(task, "age", request.age() == null ? null : new IntegerType(request.age()));
    request.needs().forEach(need -> MoveFixture.with(task, "need", new CodeType(need)));
    MoveFixture.with(task, "prefers", new CodeType(request.prefers()));
    MoveFixture.with(task, "tag", new StringType(request.tag()));
    MoveFixture.with(task, "care-level", new CodeType(request.level().code()));
    return MoveFixture.with(task, "within-minutes", new IntegerType(request.withinMinutes()));
  }

  Optional<Driver.Bed> find(String name) {
    String run = ids.get(new Subject(Subject.Kind.RUN, name));
    Optional<JsonNode> request =
        run == null
            ? Optional.ofNullable(ids.get(new Subject(Subject.Kind.MISSION, name)))
                .map(id -> stored.get("Task/" + id + "-request"))
            : stored
                .search("Task", "code=transport-request&_sort=-_lastUpdated&focus=Encounter/" + run)
                .stream()
                .findFirst();
    return request.map(
        task -> {
          String id = Stored.id(task).replace("-request", "");
          Map<String, String> offers = new HashMap<>();
          Map<String, String> candidates = new LinkedHashMap<>();
          offers(id)
              .forEach(
                  offer ->
                      offers.put(
                          brief(offer.path("location")), brief(offer.path("businessStatus"))));
          if (text(Stored.one(task, "progress"), "next-step") != null) {
            all(stored.get("Task/" + Stored.id(task) + "/$candidates"), "candidate")
                .forEach(
                    one ->
                        candidates.put(
                            text(one, "facility"),
                            Objects.requireNonNullElse(text(one, "free"), text(one, "beds"))));
          }
          return new Driver.Bed(
              id,
              brief(task.path("businessStatus")),
              brief(task.path("location")),
              offers,
              candidates);
        });
  }
}
