package headroom.server.delivery.alerts;

import headroom.profiles.Audience;
import headroom.profiles.PlanMark;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * That somebody should hear of something.
 *
 * @param cause tells it apart from the other calls of its subject; the same cause is raised only
 *     once
 * @param about the resource that it concerns, as a reference
 * @param senders audience labels of those who may see what became of it, besides dispatch
 * @param from when it is to be raised; null for at once
 * @param heardBy a login whose own act shows that the addressee knows
 */
record AlertCall(
    String cause,
    AlertKind kind,
    Addressee to,
    String text,
    String about,
    Collection<String> senders,
    @Nullable Instant from,
    @Nullable String heardBy) {
  AlertCall(String cause, AlertKind kind, Addressee to, String text, String about) {
    this(cause, kind, to, text, about, List.of(), null, null);
  }

  AlertCall seenBy(Collection<String> labels) {
    return new AlertCall(cause, kind, to, text, about, labels, from, heardBy);
  }

  AlertCall notBefore(Instant at) {
    return new AlertCall(cause, kind, to, text, about, senders, at, heardBy);
  }

  AlertCall knownTo(@Nullable String login) {
    return new AlertCall(cause, kind, to, text, about, senders, from, login);
  }

  /** The alert, as yet without an id or a time. */
  CommunicationRequest draft(Plan plan) {
    var alert =
        new CommunicationRequest()
            .setStatus(CommunicationRequest.CommunicationRequestStatus.ACTIVE)
            .setPriority(
                kind.insistent
                    ? CommunicationRequest.CommunicationPriority.STAT
                    : CommunicationRequest.CommunicationPriority.URGENT)
            .addCategory(kind.concept())
            .addAbout(new Reference(about))
            .addRecipient(to.reference());
    alert.addPayload().setContent(new StringType(text));
    if (about.startsWith("Encounter/")) {
      alert.setEncounter(new Reference(about));
    }
    PlanMark.set(alert, plan.id());
    Set<String> audience = new HashSet<>(senders);
    audience.addAll(to.labels());
    audience.add(Audience.role(Roles.DISPATCHER, plan.id()));
    Audience.set(alert, audience);
    return alert;
  }
}
