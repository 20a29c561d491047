package headroom.server.movement.runs;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.run.TaskDetails;
import headroom.rules.language.Plans;
import headroom.rules.values.Position;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import headroom.terminology.Need;
import headroom.terminology.ObservationCode;
import headroom.terminology.Systems;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Type;

/** Builds ambulance runs and reads their assignments, for any test that needs one. */
public final class RunFixture {
  public static final String NUMBERS = "https://ems.example/run";

  private RunFixture() {}

  /** A stable adult's run, with a number of its own. */
  public static Encounter scene(double latitude, double longitude) {
    var scene = new Location();
    scene.setId("scene");
    scene.getPosition().setLatitude(latitude).setLongitude(longitude);
    Encounter run = run(EncounterStatus.INPROGRESS).setPriority(Acuity.STABLE.concept());
    run.addContained(scene);
    run.addLocation().setLocation(new Reference("#scene"));
    return run;
  }

  /** A run from the doorstep of a shipped plan's facility. */
  public static Encounter near(String plan, String facility) {
    Position position = Plans.shipped(plan).facility(facility).position();
    return scene(position.latitude(), position.longitude());
  }

  /** An arrival that was never assigned. */
  public static Encounter arrival(String facility) {
    Encounter run = run(EncounterStatus.ARRIVED);
    run.addLocation().setLocation(place(facility));
    return run;
  }

  private static Encounter run(EncounterStatus status) {
    return new Encounter()
        .setStatus(status)
        .setClass_(new Coding(Systems.ACT_CODE, "FLD", null))
        .addIdentifier(new Identifier().setSystem(NUMBERS).setValue(UUID.randomUUID().toString()));
  }

  /** Adds one of Headroom's extensions, such as {@code age}. */
  public static <T extends DomainResource> T with(T resource, String name, Type value) {
    resource.addExtension(Canonical.structure(name), value);
    return resource;
  }

  public static Reference place(String facility) {
    return new Reference("Location/" + facility);
  }

  /** Opens the run, and returns its assignment. */
  public static Task assignment(Client client, Encounter run) {
    return client.post("Encounter/$request-destination", run).ok().resource(Task.class);
  }

  /** Takes a step on the assignment's run; the parameters are names and values in turn. */
  public static Reply step(Client client, Task assignment, String step, Object... parameters) {
    return client.post(
        assignment.getEncounter().getReference() + "/$" + step, parameters(parameters));
  }

  /**
   * Parameters from names and values in turn. A String is a code, except as a reason or a provider.
   */
  public static Parameters parameters(Object... namesAndValues) {
    var parameters = new Parameters();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      String name = (String) namesAndValues[i];
      Object value = namesAndValues[i + 1];
      var parameter = parameters.addParameter().setName(name);
      if (value instanceof Resource resource) {
        parameter.setResource(resource);
      } else if (value instanceof String text) {
        parameter.setValue(
            Set.of("reason", "provider").contains(name)
                ? new StringType(text)
                : new CodeType(text));
      } else {
        parameter.setValue(
            value instanceof Integer number ? new IntegerType(number) : (Type) value);
      }
    }
    return parameters;
  }

  /** The id of the facility that the Task sends the patient to. */
  public static String destination(Task task) {
    return task.getLocation().getReferenceElement().getIdPart();
  }

  /** The Task's business status. */
  public static String stage(Task task) {
    return task.getBusinessStatus().getCodingFirstRep().getCode();
  }

  public static List<Type> outputs(Task task, String code) {
    return task.getOutput().stream()
        .filter(output -> code.equals(output.getType().getCodingFirstRep().getCode()))
        .map(Task.TaskOutputComponent::getValue)
        .toList();
  }

  /** Each output of this code in brief: a code, a number or the id of what it refers to. */
  public static List<String> texts(Task task, String code) {
    return outputs(task, code).stream()
        .map(
            value ->
                value instanceof Reference reference
                    ? reference.getReferenceElement().getIdPart()
                    : value instanceof Quantity quantity
                        ? quantity.getValue().toPlainString()
                        : value instanceof CodeableConcept concept
                            ? concept.getCodingFirstRep().getCode()
                            : value.primitiveValue())
        .toList();
  }

  /** A JSON Patch that sets the status. */
  public static String status(String code) {
    return "[{\"op\":\"replace\",\"path\":\"/status\",\"value\":\"" + code + "\"}]";
  }

  /** Declares a status as the facility's own system; components are names and codes in turn. */
  public static void declare(
      TestServer server, String plan, String facility, String status, String... components) {
    var declaration =
        new Observation()
            .setStatus(Observation.ObservationStatus.FINAL)
            .setCode(ObservationCode.ED_STATUS.concept())
            .setSubject(place(facility))
            .setValue(TaskDetails.concept(PlanCodes.statuses(plan), status));
    for (int i = 0; i < components.length; i += 2) {
      declaration
          .addComponent()
          .setCode(TaskDetails.concept(ObservationCode.SYSTEM, components[i]))
          .setValue(
              components[i].equals("affects")
                  ? TaskDetails.concept(Need.SYSTEM, components[i + 1])
                  : new StringType(components[i + 1]));
    }
    server.as("ehr-" + facility).post("Observation", declaration).ok();
  }

  /** Grants the open approval that is about a resource, such as {@code Encounter/1}. */
  public static void approve(Client approver, String about) {
    List<Task> open = approver.search(Task.class, "code=approval&status=requested&focus=" + about);
    assertThat(open).hasSize(1);
    approver.post("Task/" + open.get(0).getIdPart() + "/$approve", new Parameters()).ok();
  }

  /** Runs the job so many times from 16 threads, and returns the results in order. */
  public static <T> List<T> together(int times, IntFunction<T> job) {
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try {
      return IntStream.range(0, times)
          .mapToObj(i -> CompletableFuture.supplyAsync(() -> job.apply(i), threads))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    } finally {
      threads.shutdownNow();
    }
  }

  /** A client with the ems role in a plan, other than the demo's own. */
  public static Client otherCrew(TestServer server, String plan) {
    String id = "medic-" + UUID.randomUUID();
    String secret =
        server
            .as("admin")
            .post(
                "$add-login",
                parameters("id", new StringType(id), "kind", "client", "role", "ems", "plan", plan))
            .ok()
            .resource(Parameters.class)
            .getParameterValue("secret")
            .primitiveValue();
    return Client.signedIn(server.root(), id, secret);
  }
}
