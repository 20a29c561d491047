package headroom.server.delivery.alerts;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanMark;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.view.Run;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.support.Quota;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Lists and acknowledges alerts, and passes notes between a crew and its ED. */
@Component
public final class AlertOperations implements FhirProvider {
  private static final String TYPE = "CommunicationRequest";

  /** A note is read at a glance, beside a patient. */
  private static final int LONGEST_NOTE = 280;

  /** More than two people can type; each note sounds at the other end. */
  private final Quota notes = new Quota(20, Duration.ofMinutes(1));

  private final AlertRows rows;
  private final AlertBook book;
  private final PlanRunner runner;
  private final Reads reads;
  private final Store store;
  private final Access access;

  AlertOperations(
      AlertRows rows, AlertBook book, PlanRunner runner, Reads reads, Store store, Access access) {
    this.rows = rows;
    this.book = book;
    this.runner = runner;
    this.reads = reads;
    this.store = store;
    this.access = access;
  }

  @Operation(
      name = "$inbox",
      typeName = TYPE,
      idempotent = true,
      returnParameters =
          @OperationParam(name = "alert", typeName = TYPE, max = OperationParam.MAX_UNLIMITED))
  @Description(
      "The alerts that wait for this login to acknowledge them: those that repeat first, then the newest.")
  @Allowed(scope = TYPE + ".r")
  public Parameters inbox(RequestDetails request) {
    return inbox(rows, access, Caller.of(request));
  }

  static Parameters inbox(AlertRows rows, Access access, Caller caller) {
    List<Resource> alerts =
        rows.awaiting(caller).stream().<Resource>map(AlertRows.Row::alert).toList();
    access.shown(caller, alerts);
    var inbox = new Parameters();
    alerts.forEach(alert -> inbox.addParameter().setName("alert").setResource(alert));
    return inbox;
  }

  @Operation(name = "$acknowledge", typeName = TYPE)
  @Description(
      "Records that this login has heard an alert. For an inbound patient, the ED then expects them. An alert that is over is left as it is.")
  @Allowed(scope = TYPE + ".u")
  public CommunicationRequest acknowledge(@IdParam IdType id, RequestDetails request) {
    Caller caller = Caller.of(request);
    var seen =
        (CommunicationRequest) reads.read(CommunicationRequest.class, id.toVersionless(), caller);
    String alert = seen.getIdPart();
    return runner.withTurn(
        PlanMark.of(seen).orElseThrow(),
        turn -> {
          if (rows.open(alert).isPresent() && !rows.awaits(alert, caller)) {
            throw Access.refusal(
                "This alert is for "
                    + seen.getRecipientFirstRep().getDisplay()
                    + " to acknowledge.");
          }
          if (rows.open(alert).isPresent() && AlertKind.of(seen) == AlertKind.INBOUND) {
            turn.run(
                new RunCommand.Acknowledge(
                    Actors.of(caller, turn.plan().id()),
                    seen.getEncounter().getReferenceElement().getIdPart()));
          }
          return rows.open(alert)
              .map(row -> book.acknowledge(turn, row, caller.id()))
              .orElseGet(() -> store.read(CommunicationRequest.class, alert).orElseThrow());
        });
  }

  @Operation(name = "$send-note", typeName = "Encounter")
  @Description(
      "Sends a short note, as an alert: from the run's ED to its crew, or from the crew or dispatch to the ED.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = "Encounter.u")
  public CommunicationRequest sendNote(
      @IdParam IdType id,
      @OperationParam(name = "text", min = 1, max = 1) @Description("Up to 280 characters.")
          @Nullable StringType text,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    String words = RequiredParameters.text(text, "text");
    if (words.length() > LONGEST_NOTE) {
      throw new InvalidResourceException(
          "text", "keep a note within " + LONGEST_NOTE + " characters");
    }
    Resource seen = reads.read(Encounter.class, id.toVersionless(), caller);
    notes.require(caller.id() + " " + seen.getIdPart(), "notes on this run");
    return runner.withTurn(
        PlanMark.of(seen).orElseThrow(),
        turn -> {
          // Read again under the lock, since the run may have gone to another ED.
          var encounter = (Encounter) reads.read(Encounter.class, id.toVersionless(), caller);
          Run run =
              Views.run(turn.plan(), turn.state(), encounter.getIdPart())
                  .orElseThrow(
                      () ->
                          Outcomes.error(
                              409,
                              OperationOutcome.IssueType.CONFLICT,
                              "The run is over, so a note would reach nobody."));
          String ed =
              RunAlerts.ed(run)
                  .orElseThrow(
                      () ->
                          Outcomes.error(
                              409,
                              OperationOutcome.IssueType.CONFLICT,
                              "The run has no ED to write to yet."));
          Addressee crew = Addressee.crew(encounter, run);
          Addressee hospital = Addressee.facility(turn.plan(), ed);
          boolean fromCrew = crew.labels().contains(Audience.login(caller.id()));
          boolean fromEd = !fromCrew && caller.facilities().contains(ed);
          Reference sender =
              fromEd
                  ? hospital.reference()
                  : new Reference()
                      .setDisplay(
                          fromCrew
                              ? RunAlerts.name(encounter)
                              : "Dispatch, about " + RunAlerts.name(encounter));
          var call =
              new AlertCall(
                  "note", AlertKind.NOTE, fromEd ? crew : hospital, words, "Encounter/" + run.id());
          return book.raisePassing(
              turn,
              call.seenBy(
                  Stream.concat(crew.labels().stream(), hospital.labels().stream()).toList()),
              sender);
        });
  }
}
