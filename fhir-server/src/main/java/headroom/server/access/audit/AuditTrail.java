package headroom.server.access.audit;

import headroom.profiles.FhirTimes;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.terminology.Canonical;
import java.time.Instant;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventAction;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventEntityComponent;
import org.hl7.fhir.r4.model.AuditEvent.AuditEventOutcome;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Writes AuditEvents, in the current transaction if there is one. Nothing else writes them. */
@Component
public final class AuditTrail {
  /** The name in the events of a sender who proved no login. No login's id has brackets. */
  static final String ANONYMOUS = "(anonymous)";

  private static final String LOGINS = Canonical.of("NamingSystem", "login");

  /** Room for a reason; a sender's text must not decide how large an event is. */
  private static final int LONGEST_TEXT = 500;

  private final Store store;
  private final Transactions transactions;

  AuditTrail(Store store, Transactions transactions) {
    this.store = store;
    this.transactions = transactions;
  }

  public void record(
      AuditAct act,
      String login,
      AuditEventAction action,
      String summary,
      List<AuditEventEntityComponent> entities) {
    var event =
        new AuditEvent()
            .setType(
                act == AuditAct.SIGNED_IN
                    ? new Coding(
                        "http://dicom.nema.org/resources/ontology/DCM",
                        "110114",
                        "User Authentication")
                    : new Coding(
                        "http://terminology.hl7.org/CodeSystem/audit-event-type",
                        "rest",
                        "RESTful Operation"))
            .addSubtype(act.coding())
            .setAction(action)
            .setRecordedElement(FhirTimes.instant(Instant.now()))
            .setOutcome(act == AuditAct.REFUSED ? AuditEventOutcome._4 : AuditEventOutcome._0)
            .setOutcomeDesc(text(summary))
            .setEntity(entities);
    event.getSource().getObserver().setDisplay("Headroom");
    var agent = event.addAgent().setAltId(login).setName(login).setRequestor(true);
    if (!login.equals(ANONYMOUS)) {
      agent.getWho().setIdentifier(new Identifier().setSystem(LOGINS).setValue(login));
    }
    if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
      agent
          .getNetwork()
          .setAddress(text(current.getRequest().getRemoteAddr()))
          .setType(AuditEvent.AuditEventAgentNetworkType._2);
    }
    transactions.run(() -> store.create(event.copy()));
  }

  /** A stored resource, with the version that was written or seen. */
  public static AuditEventEntityComponent entity(Resource resource) {
    var entity =
        new AuditEventEntityComponent()
            .setWhat(new Reference(resource.fhirType() + "/" + resource.getIdPart()));
    return detail(entity, "version", resource.getMeta().getVersionId());
  }

  /** Something that is no stored resource, or may not be one. */
  public static AuditEventEntityComponent entity(String description) {
    return new AuditEventEntityComponent().setDescription(text(description));
  }

  /** Adds a named value to the entity, unless either is blank. */
  public static AuditEventEntityComponent detail(
      AuditEventEntityComponent entity, @Nullable String name, @Nullable String value) {
    if (name != null && value != null && !text(name).isEmpty() && !text(value).isEmpty()) {
      entity.addDetail().setType(text(name)).setValue(new StringType(text(value)));
    }
    return entity;
  }

  private static String text(String sent) {
    return StringUtils.abbreviate(sent, LONGEST_TEXT)
        .replaceAll("[\\p{Cntrl}\\p{Cs}]", " ")
        .strip();
  }
}
