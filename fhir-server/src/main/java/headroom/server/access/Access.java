package headroom.server.access;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.profiles.status.StatusDeclaration;
import headroom.server.access.audit.ResourceAudit;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.RegisteredPart;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventAction;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.stereotype.Component;

/** The gate that every read and write of a resource passes. Each refusal is a 403. */
@Component
public final class Access {
  private static final Set<String> IMPERSONAL =
      Set.of(
          "Location",
          "Organization",
          "Device",
          "Endpoint",
          "Practitioner",
          "PractitionerRole",
          "Measure",
          "Library");

  private final Policy policy;
  private final FacilityDirectory facilities;
  private final PlanStore plans;
  private final ResourceAudit audit;

  Access(FacilityDirectory facilities, PlanStore plans, ResourceAudit audit) {
    this.facilities = facilities;
    this.plans = plans;
    this.audit = audit;
    this.policy =
        new Policy(
            facility -> facilities.find(facility).map(RegisteredFacility::plan),
            part -> facilities.parts().find(part).map(RegisteredPart::facility),
            location ->
                Optional.ofNullable(facilities.parts().standing(location).facility())
                    .filter(
                        around ->
                            facilities.find(Objects.toString(location.getIdPart(), "")).isEmpty()));
  }

  /** Refuses a caller who may never do this with the type. Asked before anything is looked up. */
  public void require(Caller caller, Action action, String type) {
    if (!Policy.allows(caller, action, type)
        && !(writesObservation(action, type)
            && caller.plans().stream().anyMatch(plan -> declares(caller, plan)))) {
      throw refusal(
          "The roles of %s do not allow %s on %s.".formatted(caller.id(), name(action), type));
    }
    requireScope(caller, type, action.letter);
  }

  /**
   * Refuses a caller who may not do this with the resource. An update is asked about twice: with
   * the stored resource and with its replacement.
   */
  public void require(Caller caller, Action action, Resource resource) {
    require(caller, action, resource.fhirType());
    if (!policy.allows(caller, action, resource) && !isNamedToDeclare(caller, action, resource)) {
      throw refusal(
          "%s may not %s this %s: it belongs to another facility, plan or login."
              .formatted(caller.id(), name(action), resource.fhirType()));
    }
  }

  /**
   * A plan may let other roles than a hospital's and dispatch declare. It then judges each status
   * itself.
   */
  private boolean isNamedToDeclare(Caller caller, Action action, Resource resource) {
    return writesObservation(action, resource.fhirType())
        && resource instanceof Observation declaration
        && StatusDeclaration.is(declaration)
        && facilities
            .find(Objects.toString(declaration.getSubject().getReferenceElement().getIdPart(), ""))
            .map(RegisteredFacility::plan)
            .filter(plan -> caller.inPlan(plan) && declares(caller, plan))
            .isPresent();
  }

  private static boolean writesObservation(Action action, String type) {
    return type.equals("Observation") && (action == Action.CREATE || action == Action.UPDATE);
  }

  private boolean declares(Caller caller, String plan) {
    return plans.find(plan).stream()
        .flatMap(running -> running.plan().declarers().stream())
        .anyMatch(role -> !role.equals(Role.HOSPITAL.code()) && caller.roles().contains(role));
  }

  /** Whether a resource that came along, by an include or a notification, may be shown. */
  public boolean mayRead(Caller caller, Resource resource) {
    String type = resource.fhirType();
    return (Scopes.permit(caller.scopes(), type, 'r') || Scopes.permit(caller.scopes(), type, 's'))
        && policy.allows(caller, Action.READ, resource);
  }

  /**
   * The search that the caller may run in place of the one asked for. Repeated values are ANDed.
   */
  public Map<String, List<String>> narrow(
      Caller caller, String type, Map<String, List<String>> query) {
    require(caller, Action.SEARCH, type);
    return SearchNarrowing.of(caller, type, query);
  }

  /** Notes that the caller read this resource by its id. */
  public void opened(Caller caller, Resource resource) {
    audit.opened(caller.id(), resource);
  }

  /** Notes that a search, a history or an operation returned these resources. */
  public void shown(Caller caller, List<Resource> resources) {
    audit.listed(caller.id(), resources);
  }

  /** Notes, inside its transaction, that the caller wrote this resource. */
  public void wrote(Caller caller, Action action, Resource resource) {
    audit.wrote(
        caller.id(),
        switch (action) {
          case CREATE -> AuditEventAction.C;
          case DELETE -> AuditEventAction.D;
          default -> AuditEventAction.U;
        },
        resource);
  }

  static void requireScope(Caller caller, String type, char letter) {
    if (!Scopes.permit(caller.scopes(), type, letter)) {
      throw refusal("This needs a token with the scope system/" + type + "." + letter + ".");
    }
  }

  /** Whether every role may read every resource of the type. */
  public static boolean isCommon(String type) {
    return Policy.isCommon(type);
  }

  public static BaseServerResponseException refusal(String message) {
    return Outcomes.error(403, IssueType.FORBIDDEN, message);
  }

  private static String name(Action action) {
    return action.name().toLowerCase(Locale.ROOT);
  }

  /** Whether a resource of this type may ride inside one that every role can read. */
  public static boolean tellsOfNoPatient(String type) {
    return IMPERSONAL.contains(type);
  }

  /** The audience labels that make the caller a party to a resource. */
  public static Set<String> labels(Caller caller) {
    return Policy.labels(caller);
  }
}
