package headroom.server.delivery.alerts;

import headroom.profiles.Audience;
import headroom.profiles.run.RunEncounter;
import headroom.profiles.transport.UnitDevice;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.Run;
import headroom.server.movement.crew.CrewMissions;
import headroom.subscriptions.handlers.HandlerResources;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Reference;

/**
 * Who is to hear an alert. Any login with one of the audience labels may acknowledge it for all.
 */
record Addressee(List<String> labels, Reference reference) {
  static Addressee facility(Plan plan, String id) {
    return new Addressee(List.of(Audience.facility(id)), HandlerResources.organization(plan, id));
  }

  /** A hospital that may lie outside the plan. */
  static Addressee facility(Plan plan, Place place) {
    return new Addressee(
        List.of(Audience.facility(place.id())), HandlerResources.organization(plan, place));
  }

  /** The logins of a unit's crew, and whoever holds its link. */
  static Addressee crew(Device unit) {
    return new Addressee(
        Stream.concat(
                UnitDevice.crew(unit).stream(), Stream.of(CrewMissions.login(unit.getIdPart())))
            .map(Audience::login)
            .toList(),
        new Reference().setDisplay(UnitDevice.name(unit)));
  }

  static Addressee role(Plan plan, String role) {
    return new Addressee(
        List.of(Audience.role(role, plan.id())), HandlerResources.role(plan, role));
  }

  /** The logins named as the run's crew, or else the one that opened it. */
  static Addressee crew(Encounter encounter, Run run) {
    List<String> named = RunEncounter.crew(encounter);
    return new Addressee(
        (named.isEmpty() ? List.of(run.requestedBy()) : named)
            .stream().map(Audience::login).toList(),
        new Reference().setDisplay(RunEncounter.callSign(encounter).orElse("The crew")));
  }
}
