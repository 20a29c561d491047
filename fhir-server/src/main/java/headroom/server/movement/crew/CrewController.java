package headroom.server.movement.crew;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import headroom.profiles.Outcomes;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.values.Coded;
import headroom.rules.view.Mission;
import headroom.rules.view.Unit;
import headroom.server.fhir.rest.FailureReplies;
import headroom.subscriptions.handlers.transport.TransportRequests;
import java.util.Map;
import java.util.Objects;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The JSON API behind the crew's page. The link's token comes as a bearer token. */
@RestController
@RequestMapping(path = "/crew", produces = MediaType.APPLICATION_JSON_VALUE)
final class CrewController {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final CrewMissions missions;

  CrewController(CrewMissions missions) {
    this.missions = missions;
  }

  @GetMapping("/mission")
  CrewBriefing mission(@RequestHeader HttpHeaders headers) {
    return missions.open(token(headers), null);
  }

  @PostMapping("/progress")
  CrewBriefing progress(
      @RequestHeader HttpHeaders headers, @RequestBody(required = false) @Nullable String body) {
    return missions.open(
        token(headers),
        (crew, mission) ->
            new TransportCommand.ReportProgress(
                crew, mission, code(body, "progress", Mission.Progress.class)));
  }

  @PostMapping("/complete")
  CrewBriefing complete(
      @RequestHeader HttpHeaders headers, @RequestBody(required = false) @Nullable String body) {
    return missions.open(
        token(headers),
        (crew, mission) ->
            new TransportCommand.Complete(
                crew, mission, code(body, "unitStatus", Unit.Availability.class)));
  }

  @ExceptionHandler(RuntimeException.class)
  ResponseEntity<Map<String, String>> failed(RuntimeException failure) {
    BaseServerResponseException answer = FailureReplies.answer(failure);
    var response =
        ResponseEntity.status(answer.getStatusCode()).contentType(MediaType.APPLICATION_JSON);
    if (answer.getStatusCode() == 401) {
      response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"Headroom crew\"");
    }
    return response.body(Map.of("error", String.valueOf(answer.getMessage())));
  }

  private static String token(HttpHeaders headers) {
    return Objects.toString(headers.getFirst(HttpHeaders.AUTHORIZATION), "")
        .replaceFirst("(?i)^Bearer ", "")
        .strip();
  }

  private static <E extends Enum<E> & Coded> E code(
      @Nullable String body, String name, Class<E> type) {
    try {
      return TransportRequests.code(
          type, JSON.readTree(Objects.toString(body, "")).path(name).asText(), name);
    } catch (JsonProcessingException malformed) {
      throw Outcomes.error(
          400, IssueType.STRUCTURE, "Send a JSON object with the member " + name + ".");
    }
  }
}
