package headroom.subscriptions.handlers;

import headroom.profiles.Audience;
import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.Subject;
import headroom.subscriptions.Store;
import headroom.terminology.Canonical;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;

/** What the resources that handlers write have in common: ids, references, and their cause. */
public final class HandlerResources {
  /** The extension that names the rule and the facts behind a change. */
  public static final String CAUSE = Canonical.structure("cause");

  /** Follows the engine's id for a move or a search for a bed in the id of its request. */
  public static final String REQUEST = "-request";

  private HandlerResources() {}

  /** The id of the resource for something that the engine tracks, unique across plans. */
  public static String id(Plan plan, String engineId) {
    return plan.id() + "-" + engineId;
  }

  /** The engine's id for a resource of a plan. */
  public static String engineId(String plan, Resource resource) {
    return resource.getIdPart().substring(plan.length() + 1);
  }

  /** Marks the resource as the plan's, and says why it is as it is. */
  public static <T extends DomainResource> T stamp(T resource, Plan plan, Effect.Cause cause) {
    PlanMark.set(resource, plan.id());
    resource.getExtension().removeIf(extension -> CAUSE.equals(extension.getUrl()));
    Parts.of(resource.addExtension().setUrl(CAUSE))
        .text("rule", cause.rule())
        .text("reason", cause.reason())
        .text("login", cause.actor())
        .time("at", cause.at());
    return resource;
  }

  public static Reference location(Plan plan, String facility) {
    return new Reference("Location/" + facility).setDisplay(name(plan, facility));
  }

  public static Reference location(Place place) {
    return new Reference(place.isFacility() ? "Location/" + place.id() : null)
        .setDisplay(place.name());
  }

  /** A facility outside the plan need have no Organization, and is then only named. */
  public static Reference organization(Plan plan, Place place) {
    return plan.facilities().containsKey(place.id())
        ? organization(plan, place.id())
        : new Reference().setDisplay(place.name());
  }

  /** The Organization that speaks for a facility of a plan. */
  public static Reference organization(Plan plan, String facility) {
    return new Reference("Organization/" + facility).setDisplay(name(plan, facility));
  }

  public static Reference planDefinition(Plan plan) {
    return new Reference("PlanDefinition/" + plan.id()).setDisplay(plan.title());
  }

  /** Whoever holds a role. */
  public static Reference role(Plan plan, String role) {
    return new Reference()
        .setIdentifier(new Identifier().setSystem(Canonical.of("sid", "role")).setValue(role))
        .setDisplay(plan.roles().getOrDefault(role, role));
  }

  /** The resource for what a duty or a notice is about. */
  static Optional<Reference> about(Plan plan, @Nullable Subject subject) {
    if (subject == null) {
      return Optional.empty();
    }
    return Optional.of(
        switch (subject.kind()) {
          case FACILITY -> location(plan, subject.id());
          case RUN -> new Reference("Encounter/" + subject.id());
          case MISSION -> new Reference("Task/" + subject.id());
          case BED_CASE -> new Reference("Task/" + subject.id() + REQUEST);
          case INCIDENT, CASUALTY -> new Reference("Task/" + subject.id());
          case DUTY, QUALITY_REPORT -> new Reference("Task/" + id(plan, subject.id()));
          case MODE, PENDING -> planDefinition(plan);
        });
  }

  /** Who is party to a subject that not every login may see; empty for one that is public. */
  static Optional<Set<String>> privateAudience(Store store, Plan plan, @Nullable Subject subject) {
    if (subject == null) {
      return Optional.empty();
    }
    return switch (subject.kind()) {
      case RUN ->
          Optional.of(store.read(Encounter.class, subject.id()).map(Audience::of).orElse(Set.of()));
      case MISSION ->
          Optional.of(store.read(Task.class, subject.id()).map(Audience::of).orElse(Set.of()));
      case BED_CASE ->
          Optional.of(
              store.read(Task.class, subject.id() + REQUEST).map(Audience::of).orElse(Set.of()));
      case CASUALTY ->
          Optional.of(store.read(Task.class, subject.id()).map(Audience::of).orElse(Set.of()));
      case QUALITY_REPORT -> Optional.of(Set.of());
      default -> Optional.empty();
    };
  }

  /** A facility that a new version has dropped may still be named by an effect. */
  private static String name(Plan plan, String facility) {
    return plan.facilities().containsKey(facility) ? plan.facility(facility).name() : facility;
  }
}
