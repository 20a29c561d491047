package headroom.server.movement.crew;

import static java.util.Objects.requireNonNullElse;

import headroom.profiles.Outcomes;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.plan.Roles;
import headroom.rules.view.Mission;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.support.Secrets;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.transport.CrewLinks;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Reads and updates the one mission that a link is for. */
@Component
public final class CrewMissions {
  private final CrewLinks links;
  private final PlanRunner runner;
  private final Store store;
  private final Access access;

  CrewMissions(CrewLinks links, PlanRunner runner, Store store, Access access) {
    this.links = links;
    this.runner = runner;
    this.store = store;
    this.access = access;
  }

  /**
   * The mission, after the step that {@code command} makes of the crew and its id, if there is one.
   */
  CrewBriefing open(String token, @Nullable BiFunction<Actor, String, TransportCommand> command) {
    return runner.withTurn(
        alive(token).plan(),
        turn -> {
          // Asked again under the plan's lock: the mission may have just gone to another unit.
          CrewLinks.Link link = alive(token);
          Caller crew = caller(link);
          List<Mission> aboard =
              Views.missions(turn.plan(), turn.state()).stream()
                  .filter(
                      each ->
                          each.id().equals(link.mission())
                              || each.sharedWith().contains(link.mission()))
                  .toList();
          Stream<Mission> changed =
              command == null
                  ? Stream.empty()
                  : turn
                      .run(command.apply(Actors.of(crew, link.plan()), link.mission()))
                      .effects()
                      .stream()
                      .filter(Effect.MissionChanged.class::isInstance)
                      .map(effect -> ((Effect.MissionChanged) effect).mission());
          Mission mission =
              Stream.concat(changed, aboard.stream())
                  .filter(each -> each.id().equals(link.mission()))
                  .findFirst()
                  .orElseThrow();
          Task task = store.read(Task.class, link.mission()).orElseThrow();
          access.shown(crew, List.of(task));
          return CrewBriefing.of(
              turn.plan(),
              mission,
              aboard.stream().map(Mission::request).toList(),
              requireNonNullElse(task.getOwner().getDisplay(), link.unit()),
              link.expires(),
              this::phone);
        });
  }

  private CrewLinks.Link alive(String token) {
    return links
        .find(Secrets.hash(token))
        .orElseThrow(
            () ->
                Outcomes.error(
                    401,
                    IssueType.LOGIN,
                    "This link has expired, or its mission is over. Ask the transport coordinator for a new one."));
  }

  /** Whoever holds this link. */
  public Caller holder(String token) {
    return caller(alive(token));
  }

  /** The name under which the holder of a unit's link acts. */
  public static String login(String unit) {
    return "crew:" + unit;
  }

  private static Caller caller(CrewLinks.Link link) {
    return new Caller(
        login(link.unit()), Set.of(Roles.EMS), Set.of(), Set.of(link.plan()), Set.of());
  }

  private Optional<String> phone(String place) {
    return store.read(Location.class, place).stream()
        .flatMap(site -> site.getTelecom().stream())
        .filter(
            each -> each.getSystem() == ContactPoint.ContactPointSystem.PHONE && each.hasValue())
        .map(each -> each.getValue())
        .findFirst();
  }
}
