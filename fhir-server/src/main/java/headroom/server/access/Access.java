package headroom.server.access;

import headroom.profiles.Outcomes;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.stereotype.Component;

/** The gate that every read and write of a resource passes. Each refusal is a 403. */
@Component
public final class Access {
  /** Refuses a caller who may never do this with the type. Asked before anything is looked up. */
  public void require(Caller caller, Action action, String type) {
    if (!caller.has(Role.ADMIN)) {
      throw Outcomes.error(403, OperationOutcome.IssueType.FORBIDDEN, "Not allowed.");
    }
  }

  /**
   * Refuses a caller who may not do this with the resource. An update is asked about twice: with
   * the stored resource and with its replacement.
   */
  public void require(Caller caller, Action action, Resource resource) {
    require(caller, action, resource.fhirType());
  }

  /** Whether a resource that came along, by an include or a notification, may be shown. */
  public boolean mayRead(Caller caller, Resource resource) {
    return caller.has(Role.ADMIN);
  }

  /**
   * The search that the caller may run in place of the one asked for. Repeated values are ANDed.
   */
  public Map<String, List<String>> narrow(
      Caller caller, String type, Map<String, List<String>> query) {
    require(caller, Action.SEARCH, type);
    return query;
  }

  /**
   * Notes, outside any transaction, that a read, a search or a history returned these resources.
   */
  public void shown(Caller caller, List<Resource> resources) {}

  /** Notes, inside its transaction, that the caller wrote this resource. */
  public void wrote(Caller caller, Action action, Resource resource) {}
}
