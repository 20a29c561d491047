package headroom.server.scenarios;

import static headroom.server.scenarios.Stored.brief;
import static headroom.server.scenarios.Stored.one;
import static headroom.server.scenarios.Stored.text;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.profiles.PlanCodes;
import headroom.profiles.capacity.CapacityReport;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Subject;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.movement.runs.RunFixture;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;

/**
 * Turns the commands about statuses, modes and duties into the requests that a client would send.
 */
final class StatusRequests {
  private final Stored stored;
  private final String plan;
  private final MovementRequests movement;
  private final Map<String, String> outages = new HashMap<>();

  StatusRequests(Stored stored, MovementRequests movement) {
    this.stored = stored;
    this.plan = stored.plan();
    this.movement = movement;
  }

  /** The reply, or nothing if there is no Task to send the command to. */
  Optional<Reply> send(Client client, Command command, Instant now) {
    if (command instanceof Command.Approve approve) {
      return approval(approve.actor(), approve.subject())
          .map(task -> post(client, "Task/" + task + "/$approve", parts -> {}));
    }
    if (command instanceof Command.Reject reject) {
      return approval(reject.actor(), reject.subject())
          .map(task -> post(client, "Task/" + task + "/$reject", parts -> {}));
    }
    if (command instanceof Command.Answer answer) {
      return duty(answer)
          .map(
              task ->
                  post(
                      client,
                      "Task/" + task + "/$answer",
                      parts -> {
                        parts.code("facility", answer.facility());
                        answer.answers().forEach(parts::text);
                      }));
    }
    return Optional.of(direct(client, command, now));
  }

  private Reply direct(Client client, Command command, Instant now) {
    String operation = "PlanDefinition/" + plan + "/$";
    if (command instanceof Command.Declare declare) {
      return declare(client, declare, now);
    } else if (command instanceof PlacementCommand placement) {
      return movement.beds.send(client, placement);
    } else if (command instanceof Command.CancelOutage cancel) {
      return client.patch(
          "Observation/" + outages.get(cancel.id()), RunFixture.status("entered-in-error"));
    } else if (command instanceof Command.ReportFigures report) {
      Map<Figure, Integer> counts = new LinkedHashMap<>();
      report
          .figures()
          .forEach((code, count) -> counts.put(Figures.byCode(code).orElseThrow(), count));
      return client.post(
          "Observation", new CapacityReport(now, counts).toObservation(report.facility()));
    } else if (command instanceof Command.StartMode start) {
      return post(
          client,
          operation + "start-mode",
          parts ->
              parts
                  .code("mode", start.mode())
                  .text("reason", start.reason())
                  .flag("request-approval", start.requestApproval()));
    } else if (command instanceof Command.EndMode end) {
      return post(
          client,
          operation + "end-mode",
          parts -> parts.code("mode", end.mode()).text("reason", end.reason()));
    } else if (command instanceof Command.SetRatio ratio) {
      return post(
          client,
          operation + "set-ratio",
          parts ->
              parts
                  .code("facility", ratio.facility())
                  .number("ratio", ratio.ratio())
                  .time("until", ratio.until())
                  .flag("request-approval", ratio.requestApproval()));
    } else if (command instanceof Command.Withdraw withdraw) {
      return post(
          client, operation + "withdraw", parts -> parts.code("pending", withdraw.pending()));
    } else if (command instanceof Command.AugmentRollCall) {
      return post(client, operation + "augment-roll-call", parts -> {});
    } else if (command instanceof Command.StartBedPoll) {
      return post(client, operation + "start-bed-poll", parts -> {});
    } else if (command instanceof Command.ConfirmNotice confirm) {
      return post(
          client,
          "Communication/" + confirm.notice() + "/$confirm",
          parts -> parts.text("recipient", confirm.recipient()));
    } else if (command instanceof Command.FileQualityReport report) {
      QualityReport.Form form = report.form();
      return post(
          client,
          operation + "file-quality-report",
          parts ->
              parts
                  .text("submitter", form.submitter())
                  .text("agency", form.agency())
                  .text("involved", form.involved())
                  .time("occurred", form.occurred())
                  .text("details", form.details()));
    }
    return command instanceof RunCommand run
        ? movement.send(client, run)
        : movement.send(client, (TransportCommand) command);
  }

  private Reply declare(Client client, Command.Declare declare, Instant now) {
    Instant start = declare.start() == null && declare.end() != null ? now : declare.start();
    Observation observation =
        new StatusDeclaration(
                List.of(new Coding(PlanCodes.statuses(plan), declare.status(), null)),
                declare.service(),
                declare.reason(),
                declare.authorizedBy(),
                declare.affects(),
                now,
                null,
                null,
                declare.ends())
            .toObservation(declare.facility());
    if (start != null) {
      observation.setEffective(FhirTimes.period(start, declare.end()));
    }
    Reply reply = client.post("Observation", observation);
    if (declare.id() != null && reply.status() == 201) {
      outages.put(declare.id(), reply.id());
    }
    return reply;
  }

  /** The open approval of the subject: the actor's own if there is one, and otherwise another's. */
  private Optional<String> approval(Actor actor, Subject subject) {
    String id = movement.serverId(subject);
    return stored.inOrder("Task", "code=approval&status=requested").stream()
        .filter(task -> id.equals(text(one(task, "duty-about"), "id")))
        .min(Comparator.comparing(task -> !actor.roles().contains(brief(task.path("owner")))))
        .map(Stored::id);
  }

  private Optional<String> duty(Command.Answer answer) {
    if (answer.facility() == null || answer.duty().contains("-duty-")) {
      return Optional.of(answer.duty());
    }
    String whose =
        answer.duty().equals("roll-call") ? "" : "&subject=Location/" + answer.facility();
    List<JsonNode> tasks = stored.inOrder("Task", "code=" + answer.duty() + whose);
    return tasks.isEmpty() ? Optional.empty() : Optional.of(Stored.id(tasks.get(tasks.size() - 1)));
  }

  static Reply post(Client client, String path, Consumer<Parts> fill) {
    var parameters = new Parameters();
    fill.accept(Parts.of(parameters));
    return client.post(path, parameters);
  }
}
