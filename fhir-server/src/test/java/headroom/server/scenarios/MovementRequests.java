package headroom.server.scenarios;

import static headroom.server.scenarios.Requests.post;

import headroom.profiles.Parts;
import headroom.profiles.run.Details;
import headroom.rules.engine.RunCommand;
import headroom.rules.engine.TransportCommand;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.view.Move;
import headroom.rules.view.Subject;
import headroom.rules.view.Vehicle;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.runs.Runs;
import headroom.server.transport.Moves;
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

  MovementRequests(Plan plan) {
    this.plan = plan;
  }

  String serverId(Subject subject) {
    return ids.getOrDefault(subject, subject.id());
  }

  Reply send(Client client, RunCommand command) {
    Subject run = new Subject(Subject.Kind.RUN, command.run());
    String step = "Encounter/" + serverId(run) + "/$";
    if (command instanceof RunCommand.RequestDestination request) {
      Encounter encounter =
          describe(
              Runs.scene(request.scene().latitude(), request.scene().longitude()),
              request.patient());
      request
          .roadMinutes()
          .forEach(
              (facility, minutes) ->
                  Parts.of(encounter.addExtension().setUrl(Canonical.structure("road-time")))
                      .add("facility", Runs.place(facility))
                      .number("minutes", minutes));
      return keep(run, client.post("Encounter", encounter), Reply::id);
    } else if (command instanceof RunCommand.Arrive arrive) {
      return ids.containsKey(run)
          ? post(client, step + "arrive", parts -> parts.code("facility", arrive.facility()))
          : keep(
              run,
              client.post("Encounter", describe(Runs.arrival(arrive.facility()), arrive.patient())),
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
          parts -> parts.code("status", unit.status().code()));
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
          parts -> parts.code("unit", assign.unit()).text("reason", assign.reason()));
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

  String mission(String id) {
    return "Task/" + serverId(new Subject(Subject.Kind.MISSION, id));
  }

  static Encounter describe(Encounter run, Patient patient) {
    run.setPriority((patient.critical() ? Acuity.CRITICAL : Acuity.STABLE).concept());
    patient.needs().forEach(need -> run.addReasonCode(Details.concept(Need.SYSTEM, need)));
    Optional.ofNullable(patient.age())
        .ifPresent(age -> Runs.with(run, "age", new IntegerType(age)));
    Optional.ofNullable(patient.heightCm())
        .ifPresent(height -> Runs.with(run, "height", new DecimalType(height)));
    Optional.ofNullable(patient.weightKg())
        .ifPresent(weight -> Runs.with(run, "weight", new DecimalType(weight)));
    Optional.ofNullable(patient.traumaScore())
        .ifPresent(score -> Runs.with(run, "trauma-score", new IntegerType(score)));
    Optional.ofNullable(patient.prefers())
        .ifPresent(facility -> Runs.with(run, "prefers", Runs.place(facility)));
    Optional.ofNullable(patient.dischargedFrom())
        .ifPresent(facility -> Runs.with(run, "discharged-from", Runs.place(facility)));
    Runs.with(run, "transfer", new BooleanType(patient.transfer()));
    Runs.with(run, "insists", new BooleanType(patient.insists()));
    return Runs.with(run, "mass-casualty", new BooleanType(patient.massCasualty()));
  }

  private Device device(String id, Vehicle vehicle) {
    Device device =
        Moves.unit(id, vehicle.kind().code(), vehicle.dedicated(), vehicle.minutesAway());
    if (vehicle.owner() != null) {
      device.setOwner(
          plan.facilities().containsKey(vehicle.owner())
              ? new Reference("Organization/" + vehicle.owner())
              : new Reference().setDisplay(vehicle.owner()));
    }
    Runs.with(device, "seats", new IntegerType(vehicle.seats()));
    return Runs.with(device, "care-level", new CodeType(vehicle.level().code()));
  }

  private static Task task(TransportCommand.RequestMove request) {
    Move move = request.move();
    Task task = Moves.request(move.from(), move.to(), move.withinMinutes());
    Moves.with(task, "patients", new IntegerType(move.patients()));
    Moves.with(task, "care-level", new CodeType(move.level().code()));
    Moves.with(task, "return-trip", new BooleanType(move.returnTrip()));
    return Moves.with(task, "verified", new BooleanType(request.verified()));
  }

  private Reply keep(Subject subject, Reply reply, Function<Reply, String> id) {
    if (reply.status() == 201) {
      ids.put(subject, id.apply(reply));
    }
    return reply;
  }
}
