package headroom.server.access;

import static headroom.server.access.Role.ADMIN;
import static headroom.server.access.Role.APPROVER;
import static headroom.server.access.Role.COORDINATOR;
import static headroom.server.access.Role.DISPATCHER;
import static headroom.server.access.Role.EMS;
import static headroom.server.access.Role.HEALTH_DEPARTMENT;
import static headroom.server.access.Role.HOSPITAL;

import headroom.profiles.Audience;
import headroom.profiles.PlanMark;
import headroom.terminology.ObservationCode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Resource;

/** The access decision. What no line here allows is refused, to an admin too. */
final class Policy {
  /** Status and capacity, which every role may see. */
  private static final Set<String> COMMON =
      Set.of(
          "Location",
          "Organization",
          "Observation",
          "Flag",
          "PlanDefinition",
          "Bundle",
          "MeasureReport");

  /** Types of which each resource names its {@link Audience}. */
  private static final Set<String> LABELLED =
      Set.of(
          "Encounter", "Task", "Communication", "CommunicationRequest", "Device", "Subscription");

  private final Function<String, Optional<String>> planOfFacility;

  private final Function<String, Optional<String>> facilityOfPart;
  private final Function<Location, Optional<String>> facilityAround;

  /**
   * Takes three look-ups.
   *
   * @param facilityOfPart the facility of a registered part
   * @param facilityAround the facility that a Location is, or would be, a mere part of
   */
  Policy(
      Function<String, Optional<String>> planOfFacility,
      Function<String, Optional<String>> facilityOfPart,
      Function<Location, Optional<String>> facilityAround) {
    this.planOfFacility = planOfFacility;
    this.facilityOfPart = facilityOfPart;
    this.facilityAround = facilityAround;
  }

  static boolean isCommon(String type) {
    return COMMON.contains(type);
  }

  /** Whether the caller's roles ever allow this with the type. */
  static boolean allows(Caller caller, Action action, String type) {
    return switch (action) {
      case READ, SEARCH ->
          type.equals("AuditEvent")
              ? caller.has(ADMIN)
              : ((isCommon(type) || LABELLED.contains(type)) && !caller.roles().isEmpty());
      // A type's history cannot be narrowed, so its pages would count what the caller may not see.
      case HISTORY -> allows(caller, Action.READ, type) && (isCommon(type) || caller.has(ADMIN));
      case CREATE, UPDATE ->
          switch (type) {
            case "Observation", "Bundle", "MeasureReport" ->
                any(caller, HOSPITAL, DISPATCHER, HEALTH_DEPARTMENT);
            case "Location" -> any(caller, HEALTH_DEPARTMENT, HOSPITAL);
            case "Organization" -> any(caller, HEALTH_DEPARTMENT);
            case "PlanDefinition" -> any(caller);
            case "Subscription" -> !caller.roles().isEmpty();
            case "Encounter" -> any(caller, EMS, DISPATCHER, HOSPITAL);
            case "Device" ->
                any(caller, COORDINATOR) || (action == Action.UPDATE && any(caller, EMS));
            case "Task" ->
                any(caller, HOSPITAL, EMS, DISPATCHER, COORDINATOR)
                    || (action == Action.UPDATE && any(caller, APPROVER, HEALTH_DEPARTMENT));
            case "Communication" ->
                action == Action.UPDATE
                    && any(
                        caller,
                        HOSPITAL,
                        EMS,
                        DISPATCHER,
                        COORDINATOR,
                        APPROVER,
                        HEALTH_DEPARTMENT);
            default -> false;
          };
      case DELETE -> type.equals("Subscription") && !caller.roles().isEmpty();
    };
  }

  /** Whether the caller's roles, facilities and plans allow this with the one resource. */
  boolean allows(Caller caller, Action action, Resource resource) {
    String type = resource.fhirType();
    if (!allows(caller, action, type)) {
      return false;
    }
    if (caller.has(ADMIN)) {
      return true;
    }
    if (!action.writes()) {
      return isCommon(type)
          || isParty(caller, resource)
          || Audience.of(resource).contains(Audience.EVERYONE);
    }
    if (resource instanceof Observation observation) {
      return speaksFor(caller, observation);
    }
    if (resource instanceof Location location) {
      return caller.has(HEALTH_DEPARTMENT)
          || facilityAround.apply(location).filter(caller::actsFor).isPresent();
    }
    if (action == Action.CREATE && LABELLED.contains(type) && !type.equals("Subscription")) {
      return PlanMark.of(resource).map(caller::inPlan).orElse(true);
    }
    // The writer of a Bundle or a MeasureReport asks again, about the reports that it holds.
    return action == Action.CREATE || isCommon(type) || isParty(caller, resource);
  }

  private boolean speaksFor(Caller caller, Observation observation) {
    var subject = observation.getSubject().getReferenceElement();
    if (!"Location".equals(subject.getResourceType())) {
      return false;
    }
    return speaksFor(caller, observation, subject.getIdPart())
        || facilityOfPart
            .apply(subject.getIdPart())
            .filter(facility -> speaksFor(caller, observation, facility))
            .isPresent();
  }

  private boolean speaksFor(Caller caller, Observation observation, String facility) {
    return (caller.has(HOSPITAL) && caller.actsFor(facility))
        || (caller.has(HEALTH_DEPARTMENT) && !ObservationCode.ED_STATUS.isIn(observation.getCode()))
        || (caller.has(DISPATCHER)
            && planOfFacility.apply(facility).filter(caller::inPlan).isPresent());
  }

  private static boolean isParty(Caller caller, Resource resource) {
    return !Collections.disjoint(Audience.of(resource), labels(caller));
  }

  /** The labels that make the caller a party to a resource. */
  static Set<String> labels(Caller caller) {
    Set<String> labels = new TreeSet<>();
    labels.add(Audience.login(caller.id()));
    caller.facilities().forEach(facility -> labels.add(Audience.facility(facility)));
    caller
        .roles()
        .forEach(role -> caller.plans().forEach(plan -> labels.add(Audience.role(role, plan))));
    return labels;
  }

  private static boolean any(Caller caller, Role... roles) {
    return caller.has(ADMIN) || Arrays.stream(roles).anyMatch(caller::has);
  }
}
