package headroom.server.scenarios;

import static headroom.server.scenarios.StatusRequests.post;

import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.profiles.run.RunEncounter;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.view.Move;
import headroom.rules.view.Subject;
import headroom.rules.view.Vehicle;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import headroom.terminology.Need;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;

/**
 * Turns the commands about runs and moves into requests, and keeps the ids that the server gave.
 */
final class MovementRequests {
  private final Plan plan;
  private final Map<Subject, String> ids = new HashMap<>();

  final BedRequests beds;

  MovementRequests(Plan plan, Stored stored) {
    this.beds = new BedRequests(stored, ids);
    this.plan = plan;
  }

  String serverId(Subject subject) {
    return ids.getOrDefault(subject, subject.id());
  }

  Reply send(Client client, RunCommand command) {
    Subject run = new Subject(Subject.Kind.RUN, command.run());
    String step = "Encounter/" + serverId(run) + "/$";
    if (command instanceof RunCommand.RequestDestination request) {
      return keep(
          run,
          client.post(
              "Encounter", encounter(request.patient(), request.scene(), request.roadMinutes())),
          Reply::id);
    } else if (command instanceof RunCommand.UpdatePatient update) {
      Reply read = client.get("Encounter/" + serverId(run));
      if (read.status() != 200) {
        return read;
      }
      Encounter stored = read.resource(Encounter.class);
      RunEncounter.copyFacts(
          encounter(update.patient(), update.position(), update.roadMinutes()), stored);
      return client.put("Encounter/" + serverId(run), stored);
    } else if (command instanceof RunCommand.Merge merge) {
      return post(
          client,
          step + "merge",
          parts ->
              parts.code("duplicate", serverId(new Subject(Subject.Kind.RUN, merge.duplicate()))));
    } else if (command instanceof RunCommand.Arrive arrive) {
      return ids.containsKey(run)
          ? post(client, step + "arrive", parts -> parts.code("facility", arrive.facility()))
          : keep(
              run,
              client.post(
                  "Encounter", describe(RunFixture.arrival(arrive.facility()), arrive.patient())),
              Reply::id);
    } else if (command instanceof RunCommand.Decline decline) {
      return post(
          client,
          step + "decline",
          parts ->
              parts.text("reason", decline.reason()).code("destination", decline.destination()));
    } else if (command instanceof RunCommand.Reassign override) {
      return post(
          client,
          step + "override",
          parts ->
              parts.text("reason", override.reason()).code("destination", override.destination()));
    }
    Map<Class<?>, String> plain =
        Map.of(
            RunCommand.Accept.class,
            "accept",
            RunCommand.Depart.class,
            "depart",
            RunCommand.TransferCare.class,
            "transfer-care",
            RunCommand.Cancel.class,
            "cancel",
            RunCommand.ConfirmScene.class,
            "confirm-scene",
            RunCommand.UndoArrival.class,
            "undo-arrival",
            RunCommand.MarkInError.class,
            "mark-in-error",
            RunCommand.RecordRefusalForm.class,
            "refusal-form");
    return post(client, step + plain.get(command.getClass()), parts -> {});
  }

  Reply send(Client client, TransportCommand command) {
    String operation = "PlanDefinition/" + plan.id() + "/$";
    if (command instanceof TransportCommand.RegisterUnit unit) {
      return client.put("Device/" + unit.unit(), device(unit.unit(), unit.vehicle()));
    } else if (command instanceof TransportCommand.SetUnitStatus unit) {
      return post(
          client,
          "Device/" + unit.unit() + "/$set-status",
          parts -> parts.code("status", unit.status().code()).text("reason", unit.reason()));
    } else if (command instanceof TransportCommand.AllowMissions allow) {
      return post(
          client,
          "Device/" + allow.unit() + "/$allow-missions",
          parts -> parts.number("missions", allow.missions()));
    } else if (command instanceof TransportCommand.AllowProvider allow) {
      return post(
          client, operation + "allow-provider", parts -> parts.text("provider", allow.provider()));
    } else if (command instanceof TransportCommand.ReportCensus census) {
      return post(
          client,
          operation + "report-census",
          parts ->
              parts
                  .code("facility", census.facility())
                  .number("admitted", census.admitted())
                  .number("present", census.present())
                  .number("brought", census.brought()));
    } else if (command instanceof TransportCommand.RequestMove request) {
      return keep(
          new Subject(Subject.Kind.MISSION, request.mission()),
          client.post("Task", task(request)),
          reply -> Stored.text(reply.json(), "mission"));
    } else if (command instanceof TransportCommand.Verify verify) {
      return post(client, mission(verify.mission()) + "/$verify", parts -> {});
    } else if (command instanceof TransportCommand.AssignUnit assign) {
      return post(
          client,
          mission(assign.mission()) + "/$assign-unit",
          parts ->
              parts
                  .code("unit", assign.unit())
                  .text("reason", assign.reason())
                  .code("unit-status", assign.formerStatus().code()));
    } else if (command instanceof TransportCommand.Redirect redirect) {
      return post(
          client,
          mission(redirect.mission()) + "/$redirect",
          parts -> parts.code("to", redirect.to().id()).text("reason", redirect.reason()));
    } else if (command instanceof TransportCommand.ReportProgress report) {
      return post(
          client,
          mission(report.mission()) + "/$progress",
          parts -> parts.code("progress", report.progress().code()));
    } else if (command instanceof TransportCommand.Dispatch dispatch) {
      return post(client, mission(dispatch.mission()) + "/$dispatch", parts -> {});
    } else if (command instanceof TransportCommand.Complete complete) {
      return post(
          client,
          mission(complete.mission()) + "/$complete",
          parts -> parts.code("unit-status", complete.unitStatus().code()));
    }
    return post(
        client,
        mission(((TransportCommand.CancelMove) command).mission()) + "/$cancel",
        parts -> {});
  }

  /** The later missions of a request have its id with a number. */
  String mission(String id) {
    Subject mission = new Subject(Subject.Kind.MISSION, id);
    String first = id.replaceFirst("-\\d+$", "");
    return "Task/"
        + (ids.containsKey(mission)
            ? serverId(mission)
            : serverId(new Subject(Subject.Kind.MISSION, first)) + id.substring(first.length()));
  }

  private static Encounter encounter(
      Patient patient, Position scene, Map<String, Integer> roadMinutes) {
    Encounter encounter = describe(RunFixture.scene(scene.latitude(), scene.longitude()), patient);
    roadMinutes.forEach(
        (facility, minutes) ->
            Parts.of(encounter.addExtension().setUrl(Canonical.structure("road-time")))
                .add("facility", RunFixture.place(facility))
                .number("minutes", minutes));
    return encounter;
  }

  static Encounter describe(Encounter run, Patient patient) {
    run.setPriority((patient.critical() ? Acuity.CRITICAL : Acuity.STABLE).concept());
    patient
        .needs()
        .forEach(
            need ->
                run.addReasonCode()
                    .addCoding()
                    .setSystem(Need.of(need).map(Need::system).orElse(null))
                    .setCode(need));
    Optional.ofNullable(patient.age())
        .ifPresent(age -> RunFixture.with(run, "age", new IntegerType(age)));
    Optional.ofNullable(patient.heightCm())
        .ifPresent(height -> RunFixture.with(run, "height", new DecimalType(height)));
    Optional.ofNullable(patient.weightKg())
        .ifPresent(weight -> RunFixture.with(run, "weight", new DecimalType(weight)));
    Optional.ofNullable(patient.traumaScore())
        .ifPresent(score -> RunFixture.with(run, "trauma-score", new IntegerType(score)));
    Optional.ofNullable(patient.prefers())
        .ifPresent(facility -> RunFixture.with(run, "prefers", RunFixture.place(facility)));
    Optional.ofNullable(patient.dischargedFrom())
        .ifPresent(facility -> RunFixture.with(run, "discharged-from", RunFixture.place(facility)));
    RunFixture.with(run, "transfer", new BooleanType(patient.transfer()));
    RunFixture.with(run, "insists", new BooleanType(patient.insists()));
    return RunFixture.with(run, "mass-casualty", new BooleanType(patient.massCasualty()));
  }

  private Device device(String id, Vehicle vehicle) {
    Device device =
        MoveFixture.unit(id, vehicle.kind().code(), vehicle.dedicated(), vehicle.minutesAway());
    if (vehicle.owner() != null) {
      device.setOwner(
          plan.facilities().containsKey(vehicle.owner())
              ? new Reference("Organization/" + vehicle.owner())
              : new Reference().setDisplay(vehicle.owner()));
    }
    RunFixture.with(device, "seats", new IntegerType(vehicle.seats()));
    return RunFixture.with(device, "care-level", new CodeType(vehicle.level().code()));
  }

  private static Task task(TransportCommand.RequestMove request) {
    Move move = request.move();
    Task task = MoveFixture.request(move.from(), move.to(), move.withinMinutes());
    task.setPriority(Task.TaskPriority.fromCode(move.priority().code()));
    MoveFixture.with(
        task, "pickup-at", move.pickupAt() == null ? null : FhirTimes.dateTime(move.pickupAt()));
    MoveFixture.with(task, "patients", new IntegerType(move.patients()));
    MoveFixture.with(task, "care-level", new CodeType(move.level().code()));
    MoveFixture.with(task, "return-trip", new BooleanType(move.returnTrip()));
    return MoveFixture.with(task, "verified", new BooleanType(request.verified()));
  }

  private Reply keep(Subject subject, Reply reply, Function<Reply, String> id) {
    if (reply.status() == 201) {
      ids.put(subject, id.apply(reply));
    }
    return reply;
  }
}
