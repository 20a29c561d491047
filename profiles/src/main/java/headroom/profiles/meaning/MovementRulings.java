package headroom.profiles.meaning;

import static headroom.profiles.meaning.Ruling.honoured;
import static headroom.profiles.meaning.Ruling.noMeaning;
import static headroom.profiles.meaning.Ruling.refused;
import static headroom.profiles.meaning.Ruling.warned;

import headroom.terminology.Canonical;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;

/** The rulings on runs, requests and vehicles. */
final class MovementRulings {
  private static final Set<String> NO_ORDERS = Set.of("proposal", "plan", "option");

  static final List<Ruling> ENCOUNTER =
      List.of(
          honoured("identifier", "Makes a resend safe."),
          honoured("status class", "The step of an ambulance run. Any other class is refused."),
          honoured(
              "priority reasonCode subject contained hospitalization.destination",
              "The patient's acuity, needs, age and wish, and the scene."),
          honoured(
              "location.location location.period",
              "The scene, or the ED with the times of arrival and of the transfer of care."),
          DirectoryRulings.elsewhere("location.location hospitalization.destination extension"),
          warned(
                  "subject",
                  "A Patient that is not contained is not read, so the age is unknown. Contain it, or give the extension `age`.")
              .when(MovementRulings::hidesAge),
          warned("contained", "That a patient has died plays no part in the choice of an ED.")
              .when(
                  org.hl7.fhir.r4.model.Patient.class,
                  patient ->
                      patient.hasDeceased()
                          && !"false".equals(patient.getDeceased().primitiveValue())),
          warned("location", "Of several EDs, only the last is read.")
              .when(
                  sent ->
                      sent.isNew()
                          && sent.resource() instanceof Encounter run
                          && run.getLocation().stream().filter(MovementRulings::isAtEd).count()
                              > 1),
          warned(
                  "location.status",
                  "An ED that is only planned or reserved is still taken as the one reached.")
              .when(MovementRulings::isOnlyPlanned),
          warned(
                  "period.start",
                  "A run starts when it is received. Give the time of an arrival in `location.period`, and ask for a later move with a Task.")
              .when(sent -> sent.isNew() && sent.isAnotherTime()),
          warned(
                  "period.end",
                  "The server keeps the run's times. Give the time of a transfer of care in `location.period.end`.")
              .when(SentValue::isAnotherTime),
          warned(
                  "statusHistory length",
                  "The server keeps the run's times, so those of a new run are not read.")
              .when(SentValue::isNew),
          warned(
              "type serviceType reasonReference diagnosis hospitalization.specialArrangement",
              "This plays no part in the choice of an ED. Give needs in `reasonCode`."),
          warned(
              "hospitalization.origin hospitalization.admitSource hospitalization.reAdmission",
              "This plays no part in the choice of an ED. Use the extension `transfer` or `discharged-from`."),
          warned("partOf", "Each run is routed by itself, whatever it is part of."),
          noMeaning(
              "classHistory episodeOfCare basedOn participant appointment account serviceProvider location.physicalType hospitalization.preAdmissionIdentifier hospitalization.dietPreference hospitalization.specialCourtesy hospitalization.dischargeDisposition"));

  /**
   * They name no kind of Task: whatever a kind uses, it writes into the stored Task, and that is
   * honoured.
   */
  static final List<Ruling> TASK =
      List.of(
          honoured(
              "identifier code status priority input note",
              "What is asked for. An unknown input is refused."),
          honoured(
              "statusReason output",
              "In an update: why a step is taken, and the answers to a duty."),
          honoured(
              "for location description",
              "A request's origin or its patient's tag, its destination, and its note if it has no other."),
          honoured(
              "restriction.period.start executionPeriod.start",
              "A start that lies ahead schedules a move, as the input `pickup-at` does."),
          honoured("partOf contained", "A casualty's incident, and an incident's scene."),
          DirectoryRulings.elsewhere("for location input"),
          unused(
                  "meta.tag meta.security",
                  "This is labelled `HTEST`, but is no part of a drill, so it is carried out.")
              .when(Coding.class, label -> "HTEST".equals(label.getCode())),
          refused(
                  "intent",
                  "A proposal, a plan or an option would be carried out as an order. Send it as `order` once it is one.")
              .when(
                  sent ->
                      sent.isNew()
                          && NO_ORDERS.contains(
                              Objects.toString(sent.value().primitiveValue(), "")))
              .exceptIfKept(),
          warned("intent", "An unknown intent is taken as an order.")
              .when(sent -> sent.isNew() && "unknown".equals(sent.value().primitiveValue())),
          refused("restriction.repetitions", "A Task is carried out once. Send one for each time.")
              .when(IntegerType.class, times -> times.hasValue() && times.getValue() != 1),
          unused(
                  "restriction.period.start executionPeriod.start",
                  "This start was not used: the Task starts at its input `pickup-at`, or else now.")
              .when(SentValue::isAhead),
          warned(
                  "executionPeriod.start executionPeriod.end",
                  "A step is timed when it is received, so this time was not used.")
              .when(sent -> !sent.isNew() && sent.isAnotherTime())
              .exceptIfKept(),
          unused(
              "restriction.period.end executionPeriod.end",
              "This deadline was not used. Give it as the input `within-minutes`."),
          unused(
                  "authoredOn",
                  "Deadlines and the place in the queue count from receipt, not from this time.")
              .when(SentValue::isAnotherTime),
          unused(
              "for location focus encounter",
              "This was not used. Name places in the inputs, and a patient by the input `tag`."),
          unused(
              "owner performerType restriction.recipient",
              "This was not used: the plan chooses who does the work. Ask for a level of care by the input `care-level`."),
          unused(
              "requester",
              "This was not kept: the request is recorded as that of its origin and of the login that sent it."),
          unused(
              "description reasonCode reasonReference statusReason businessStatus output insurance",
              "This was not kept, so nobody who does the work will see it. Put what they must know in `note`."),
          unused(
              "basedOn partOf groupIdentifier instantiatesCanonical instantiatesUri",
              "This link was not kept: the Task is carried out by itself, under its plan."),
          noMeaning("lastModified relevantHistory"));

  static final List<Ruling> DEVICE =
      List.of(
          honoured("identifier deviceName type owner", "The unit's name, kind and provider."),
          honoured(
              "status statusReason",
              "Any status but `active` takes it out of service, for the reason given."),
          DirectoryRulings.elsewhere("owner"),
          warned(
                  "statusReason",
                  "An active unit is offered moves, whatever this says. Set `status` to `inactive` to stop that.")
              .when(
                  sent ->
                      sent.resource() instanceof Device unit
                          && unit.getStatus() == Device.FHIRDeviceStatus.ACTIVE
                          && sent.value() instanceof CodeableConcept reason
                          && reason.getCoding().stream()
                              .noneMatch(coding -> "online".equals(coding.getCode()))),
          warned(
              "location",
              "This is not where the unit is taken to be. Give the extension `position` or `minutes-away`."),
          warned(
              "property specialization",
              "This plays no part in the choice of a unit. Give the extensions `seats` and `care-level`."),
          warned(
              "patient parent expirationDate",
              "The unit is offered moves whatever this says. Set `status` to `inactive` to stop that."),
          noMeaning(
              "definition udiCarrier distinctIdentifier manufacturer manufactureDate lotNumber serialNumber modelNumber partNumber version contact url note safety"));

  private MovementRulings() {}

  /** Warns of what a new Task says and the stored one has not taken over. */
  private static Ruling unused(String elements, String words) {
    return warned(elements, words).when(SentValue::isNew).exceptIfKept();
  }

  private static boolean hidesAge(SentValue sent) {
    return sent.resource() instanceof Encounter run
        && !run.hasExtension(Canonical.structure("age"))
        && run.getContained().stream().noneMatch(each -> each.fhirType().equals("Patient"));
  }

  private static boolean isAtEd(Encounter.EncounterLocationComponent entry) {
    return !Objects.toString(entry.getLocation().getReference(), "").startsWith("#");
  }

  private static boolean isOnlyPlanned(SentValue sent) {
    return sent.resource() instanceof Encounter run
        && run.getStatus() != Encounter.EncounterStatus.INPROGRESS
        && sent.isNew()
        && sent.parent() instanceof Encounter.EncounterLocationComponent entry
        && isAtEd(entry)
        && Arrays.asList("planned", "reserved").contains(sent.value().primitiveValue());
  }
}
