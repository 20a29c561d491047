package headroom.server.capacity.inbox;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.server.access.Role;
import headroom.server.login.Logins;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanStore;
import headroom.terminology.Canonical;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.lang3.time.DurationFormatUtils;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.springframework.stereotype.Component;

/**
 * Writes the notices about a sender: one in each plan of its facilities, so that the plan's board
 * and subscribers get it. Every login may read them, so they quote no file.
 */
@Component
final class SenderNotices {
  private static final String CATEGORIES = Canonical.codeSystem("sender-notice");

  /** A state's file covers too many facilities to name in a message. */
  private static final int MOST_NAMED = 3;

  private final Store store;
  private final Logins logins;
  private final FacilityDirectory facilities;
  private final PlanStore plans;

  SenderNotices(Store store, Logins logins, FacilityDirectory facilities, PlanStore plans) {
    this.store = store;
    this.logins = logins;
    this.facilities = facilities;
    this.plans = plans;
  }

  void quiet(SenderState state) {
    String cause =
        state.trouble() != null
            ? " At the server, " + state.trouble() + "."
            : state.refused() ? " Its last file had errors." : "";
    send(
        state,
        "sender-quiet",
        "has sent no new bed counts for "
            + DurationFormatUtils.formatDurationWords(
                state.silence().truncatedTo(ChronoUnit.MINUTES).toMillis(), true, true)
            + "."
            + cause);
  }

  void refused(SenderState state) {
    send(
        state,
        "sender-refused",
        "sent a file of bed counts that was refused, whole or in part. The result beside the file says why.");
  }

  void resumed(SenderState state) {
    send(state, "sender-resumed", "is sending bed counts again.");
  }

  private void send(SenderState state, String category, String predicate) {
    Set<String> ids = new TreeSet<>(state.facilities());
    logins
        .findEvenRevoked(state.sender().login())
        .ifPresent(login -> ids.addAll(login.grant().facilities()));
    Map<Optional<String>, List<RegisteredFacility>> byPlan =
        ids.stream()
            .flatMap(id -> facilities.find(id).stream())
            .collect(
                Collectors.groupingBy(
                    facility -> Optional.ofNullable(facility.plan()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    if (byPlan.isEmpty()) {
      byPlan.put(Optional.empty(), List.of());
    }
    byPlan.forEach(
        (planId, concerned) -> {
          var notice =
              new Communication()
                  .setStatus(Communication.CommunicationStatus.COMPLETED)
                  .setSentElement(FhirTimes.dateTime(state.now().truncatedTo(ChronoUnit.MILLIS)))
                  .setTopic(new CodeableConcept().setText(category))
                  .addCategory(new CodeableConcept(new Coding(CATEGORIES, category, null)));
          String text = "The sender " + state.sender().id() + named(concerned) + " " + predicate;
          notice.addPayload().setContent(new StringType(text));
          concerned.forEach(
              facility ->
                  notice.addAbout(
                      new Reference("Location/" + facility.id()).setDisplay(facility.name())));
          Audience.set(notice, List.of(Audience.EVERYONE));
          planId
              .flatMap(plans::find)
              .ifPresent(
                  running -> {
                    Plan plan = running.plan();
                    notice.addRecipient(HandlerResources.role(plan, Role.HEALTH_DEPARTMENT.code()));
                    concerned.stream()
                        .filter(facility -> plan.facilities().containsKey(facility.id()))
                        .forEach(
                            facility ->
                                notice.addRecipient(
                                    HandlerResources.organization(plan, facility.id())));
                    HandlerResources.stamp(
                        notice,
                        plan,
                        new Effect.Cause(
                            state.now().truncatedTo(ChronoUnit.MILLIS), category, text, null));
                  });
          store.create(notice);
        });
  }

  private static String named(List<RegisteredFacility> concerned) {
    if (concerned.size() > MOST_NAMED) {
      return " (" + concerned.size() + " facilities)";
    }
    return concerned.isEmpty()
        ? ""
        : concerned.stream()
            .map(RegisteredFacility::name)
            .collect(Collectors.joining(", ", " (", ")"));
  }
}
