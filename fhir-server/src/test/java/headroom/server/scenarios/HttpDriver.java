package headroom.server.scenarios;

import static headroom.server.scenarios.Stored.all;
import static headroom.server.scenarios.Stored.brief;
import static headroom.server.scenarios.Stored.id;
import static headroom.server.scenarios.Stored.one;
import static headroom.server.scenarios.Stored.stream;
import static headroom.server.scenarios.Stored.text;
import static headroom.server.scenarios.Stored.texts;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Verdict;
import headroom.rules.scenario.Driver;
import headroom.rules.values.Coded;
import headroom.rules.view.Subject;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Acts through the FHIR API with each actor's own login. It looks at the stored resources wherever
 * one holds the answer, so a scenario also tests what the handlers wrote.
 */
final class HttpDriver implements Driver {
  private static final Pattern PENDING = Pattern.compile("pending-\\d+");

  private final TestServer server;
  private final String plan;
  private final Stored stored;
  private final MovementRequests movement;
  private final StatusRequests requests;
  private final IncidentRequests incidents;
  private Instant now;

  HttpDriver(TestServer server, Plan plan, Instant start) {
    this.server = server;
    this.plan = plan.id();
    this.stored = new Stored(server, plan.id());
    this.movement = new MovementRequests(plan, stored);
    this.requests = new StatusRequests(stored, movement);
    this.incidents = new IncidentRequests(stored, movement);
    this.now = start;
  }

  @Override
  public Reply send(Command command) {
    Client client = client(command.actor());
    var reply =
        command instanceof IncidentCommand step
            ? incidents.send(client, step)
            : requests.send(client, command, now).orElse(null);
    if (reply == null) {
      return new Reply("No such Task is open.", null, false);
    }
    if (Set.of(400, 403, 409, 422).contains(reply.status())) {
      return new Reply(reply.problem(), null, false);
    }
    Matcher waiting = PENDING.matcher(reply.ok().body());
    String pending =
        command instanceof Command.Approvable && waiting.find() ? waiting.group() : null;
    if (pending != null && !((Command.Approvable) command).requestApproval()) {
      // A declaration always asks for its approvals over FHIR; one that was not meant to wait is
      // taken back.
      assertThat(send(new Command.Withdraw(command.actor(), pending)).refusal()).isNull();
      return new Reply(
          "It needs approval: "
              + stored.search("Task", "code=approval").stream()
                  .map(task -> brief(task.path("owner")))
                  .toList(),
          null,
          false);
    }
    return new Reply(
        null, pending, reply.header("Warning") != null || !all(reply.json(), "warning").isEmpty());
  }

  private Client client(Actor actor) {
    String role = actor.roles().iterator().next();
    return server.as(
        switch (role) {
          case Roles.HOSPITAL -> "ehr-" + actor.id();

          case Roles.ADMIN, Roles.HEALTH_DEPARTMENT, Roles.EXCHANGE -> role;
          default -> role + "-" + plan;
        });
  }

  @Override
  public void moveClock(Instant to) {
    server.advanceClock(to.toString());
    now = to;
  }

  @Override
  public Board board() {
    JsonNode situation = stored.get("PlanDefinition/" + plan + "/$situation");
    Map<String, String> modes = new HashMap<>();
    stored
        .search("Flag", "status=active")
        .forEach(flag -> assertThat(modes.put(brief(flag.path("code")), "active")).isNull());
    List<Owed> duties = new ArrayList<>();
    for (JsonNode task :
        stored.inOrder(
            "Task", "status=requested&code=" + String.join(",", Coded.codes(DutyKind.class)))) {
      JsonNode due = task.at("/restriction/period/end");
      duties.add(
          new Owed(
              id(task),
              brief(task.path("code")),
              brief(task.path("owner")),
              due.isMissingNode() ? null : OffsetDateTime.parse(due.asText()).toInstant()));
      if (brief(task.path("code")).equals("confirm-mode")) {
        modes.put(text(one(task, "duty-about"), "id"), "proposed");
      }
    }
    assertThat(index(situation, "mode", "code", mode -> text(mode, "stage")))
        .as("modes in $situation")
        .isEqualTo(modes);
    Map<String, Ed> facilities =
        stored.search("Location", "").stream()
            .filter(location -> !all(location, "ed-status").isEmpty())
            .collect(toMap(Stored::id, location -> ed(one(location, "ed-status"))));
    assertThat(index(situation, "facility", "id", facility -> text(facility, "effective")))
        .as("statuses in $situation")
        .isEqualTo(
            facilities.entrySet().stream()
                .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().effective())));
    return new Board(
        facilities,
        modes,
        duties,
        texts(situation, "unconfirmed"),
        index(situation, "tally", "facility", tally -> Integer.valueOf(text(tally, "count"))),
        index(situation, "tally", "facility", tally -> Integer.valueOf(text(tally, "ratio"))));
  }

  private static Ed ed(JsonNode status) {
    return new Ed(
        text(status, "declared"),
        text(status, "effective"),
        Boolean.parseBoolean(text(status, "overdue")),
        Boolean.parseBoolean(text(status, "assumed")),
        index(status, "service", "code", service -> text(service, "declared")),
        Stream.of(List.of(status), all(status, "service"), all(status, "also"))
            .flatMap(List::stream)
            .map(one -> text(one, "declared"))
            .collect(Collectors.toSet()));
  }

  @Override
  public Verdict advice(String facility, Patient patient) {
    JsonNode answer =
        server
            .as("ems-" + plan)
            .post(
                "Encounter/$advise",
                RunFixture.parameters(
                    "run",
                    MovementRequests.describe(RunFixture.scene(40, -80), patient),
                    "facility",
                    facility))
            .ok()
            .json();
    return Coded.find(Verdict.class, text(one(answer, "advice"), "verdict")).orElseThrow();
  }

  @Override
  public Optional<Trip> run(String id) {
    return stored
        .search(
            "Task",
            "code=destination-assignment&encounter="
                + movement.serverId(new Subject(Subject.Kind.RUN, id)))
        .stream()
        .findFirst()
        .map(
            task ->
                new Trip(
                    brief(task.path("businessStatus")),
                    brief(task.path("location")),
                    task.path("status").asText().equals("on-hold"),
                    text(task, "requested"),
                    text(task, "basis"),
                    texts(task, "alternative"),
                    texts(task, "among-nearest").stream()
                        .map(Boolean::valueOf)
                        .findFirst()
                        .orElse(null),
                    texts(task, "directive"),
                    all(task, "decline").stream()
                        .map(
                            decline ->
                                Boolean.valueOf(
                                    text(
                                        one(decline.path("valueReference"), "decline"), "allowed")))
                        .toList()));
  }

  @Override
  public Optional<Job> mission(String id) {
    JsonNode task = stored.get(movement.mission(id));
    JsonNode request = stored.get(task.at("/basedOn/0/reference").asText());
    if (all(request, "mission").size() == 1 && all(request, "bed").isEmpty()) {
      assertThat(request.path("businessStatus"))
          .as("the request's stage")
          .isEqualTo(task.path("businessStatus"));
    }
    return Optional.of(
        new Job(
            brief(task.path("businessStatus")),
            brief(task.path("owner")),
            text(task, "payer"),
            text(task, "managed-by"),
            brief(task.path("location")),
            Integer.parseInt(text(task, "patients")),
            Boolean.parseBoolean(text(task, "late"))));
  }

  @Override
  public Optional<Bed> bed(String name) {
    return movement.beds.find(name);
  }

  @Override
  public Optional<Crew> unit(String id) {
    JsonNode state = one(stored.get("Device/" + id), "unit-state");
    return Optional.of(new Crew(text(state, "status"), Integer.parseInt(text(state, "allowance"))));
  }

  @Override
  public List<Message> notices() {
    return stored.inOrder("Communication", "").stream()
        .map(
            notice ->
                new Message(
                    id(notice),
                    stream(notice.path("recipient")).map(Stored::brief).toList(),
                    stream(notice.path("medium")).map(Stored::brief).toList(),
                    notice.at("/payload/0/contentString").asText(),
                    notice.path("status").asText().equals("in-progress")))
        .toList();
  }

  @Override
  public Optional<Roll> rollCall() {
    return stored.inOrder("Task", "code=roll-call").stream()
        .reduce((earlier, later) -> later)
        .map(
            task ->
                new Roll(
                    brief(task.path("owner")),
                    task.path("status").asText().equals("requested"),
                    index(task, "roll-call-line", "facility", line -> text(line, "response")),
                    index(
                        task,
                        "roll-call-line",
                        "facility",
                        line -> Objects.toString(text(line, "status"), "none"))));
  }

  @Override
  public List<String> incident() {
    return stored.inOrder("Flag", "").stream()
        .filter(flag -> id(flag).equals(text(flag, "incident")))
        .reduce((earlier, later) -> later)
        .map(flag -> all(flag, "mode-log").stream().map(line -> text(line, "text")).toList())
        .orElse(List.of());
  }

  @Override
  public Optional<Surge> surge(String incident) {
    return incidents.surge(incident);
  }

  @Override
  public Optional<Hurt> casualty(String incident, String tag) {
    return incidents.casualty(incident, tag);
  }

  @Override
  public Optional<String> suggested(String incident, String tag) {
    return incidents.suggested(incident, tag);
  }

  @Override
  public List<String> blindedReports() {
    return all(stored.get("PlanDefinition/" + plan + "/$blinded-reports"), "report").stream()
        .map(report -> text(report, "details"))
        .toList();
  }

  @Override
  public Outlook forecast() {
    JsonNode forecast = stored.get("PlanDefinition/" + plan + "/$forecast");
    return new Outlook(
        Integer.parseInt(text(forecast, "shortfall")),
        index(
            forecast, "repatriation", "facility", line -> Integer.valueOf(text(line, "estimate"))));
  }

  private static <T> Map<String, T> index(
      JsonNode parent, String name, String key, Function<JsonNode, T> value) {
    return all(parent, name).stream().collect(toMap(child -> text(child, key), value));
  }
}
