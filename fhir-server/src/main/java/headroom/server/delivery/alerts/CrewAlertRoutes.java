package headroom.server.delivery.alerts;

import ca.uhn.fhir.context.FhirContext;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.movement.crew.CrewMissions;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.util.Objects;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** The alerts of whoever holds a mission's link, which comes as a bearer token. */
@RestController
final class CrewAlertRoutes {
  private final CrewMissions missions;
  private final AlertRows rows;
  private final AlertBook book;
  private final PlanRunner runner;
  private final Access access;

  CrewAlertRoutes(
      CrewMissions missions, AlertRows rows, AlertBook book, PlanRunner runner, Access access) {
    this.missions = missions;
    this.rows = rows;
    this.book = book;
    this.runner = runner;
    this.access = access;
  }

  @GetMapping(path = "/crew/alerts", produces = "application/json;charset=utf-8")
  String inbox(@RequestHeader HttpHeaders headers) {
    Caller crew = holder(headers);
    return FhirContext.forR4Cached()
        .newJsonParser()
        .encodeResourceToString(AlertOperations.inbox(rows, access, crew));
  }

  /** An alert that is over, or is another's, is left as it is. */
  @PostMapping("/crew/alerts/{id}")
  void acknowledge(@RequestHeader HttpHeaders headers, @PathVariable("id") String id) {
    Caller crew = holder(headers);
    rows.open(id)
        .ifPresent(
            seen ->
                runner.withTurn(
                    seen.plan(),
                    turn ->
                        rows.open(id)
                            .filter(row -> rows.awaits(id, crew))
                            .map(row -> book.acknowledge(turn, row, crew.id()))));
  }

  /** Without its role, so that a link hears only what is addressed to its own unit. */
  private Caller holder(HttpHeaders headers) {
    Caller crew =
        missions.holder(
            Objects.toString(headers.getFirst(HttpHeaders.AUTHORIZATION), "")
                .replaceFirst("(?i)^Bearer ", "")
                .strip());
    return new Caller(crew.id(), Set.of(), Set.of(), Set.of(), Set.of());
  }
}
