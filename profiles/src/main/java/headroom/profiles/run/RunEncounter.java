package headroom.profiles.run;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.NamedValues;
import headroom.terminology.Canonical;
import headroom.terminology.Systems;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/** Checks a run's Encounter, and tells what its sender wrote from what the server keeps on it. */
public final class RunEncounter {
  /** The time from arrival to the transfer of care. */
  public static final String OFFLOAD_TIME = Canonical.structure("offload-time");

  /** The run that stands for this one, which recorded the same patient a second time. */
  public static final String MERGED_INTO = Canonical.structure("merged-into");

  /** The last parts of the URLs of the extensions that a run may have. */
  public static final List<String> EXTENSIONS =
      List.of(
          "age",
          "height",
          "weight",
          "trauma-score",
          "transfer",
          "prefers",
          "insists",
          "discharged-from",
          "mass-casualty",
          "road-time",
          "crew",
          "call-sign",
          "callback",
          "refusal-signer",
          "offload-time",
          "merged-into");

  /** The URLs of those that tell of the patient and the scene. */
  private static final Set<String> FACTS =
      EXTENSIONS.stream()
          .takeWhile(name -> !name.equals("crew"))
          .map(Canonical::structure)
          .collect(Collectors.toUnmodifiableSet());

  /** Who signed the refusal to be diverted. */
  public static final String REFUSAL_SIGNER = Canonical.structure("refusal-signer");

  /** A call sign or a number fits on one line of a phone. */
  private static final int LONGEST_CONTACT = 40;

  private static final String IN_THE_FIELD = "FLD";

  private RunEncounter() {}

  /** Refuses an Encounter that is no ambulance run. */
  public static void check(Encounter run) {
    Coding kind = run.getClass_();
    if (!IN_THE_FIELD.equals(kind.getCode())
        || (kind.hasSystem() && !Systems.ACT_CODE.equals(kind.getSystem()))) {
      throw new InvalidResourceException(
          "Encounter.class",
          "only ambulance runs are kept; use the code FLD of " + Systems.ACT_CODE);
    }
    for (String name : List.of("call-sign", "callback")) {
      for (Extension given : run.getExtensionsByUrl(Canonical.structure(name))) {
        if (!(given.getValue() instanceof StringType text)
            || !text.hasValue()
            || text.getValue().length() > LONGEST_CONTACT) {
          throw new InvalidResourceException(
              "Encounter.extension('" + name + "')",
              "give a valueString of up to " + LONGEST_CONTACT + " characters");
        }
      }
    }
    if (!run.hasStatus()) {
      throw new InvalidResourceException(
          "Encounter.status",
          "use in-progress to ask for a destination, or arrived to record an arrival");
    }
  }

  /** The logins, besides the sender's, that work the run. */
  public static List<String> crew(Encounter run) {
    return extensions(run).logins("crew");
  }

  /** What the ambulance is called on the radio. */
  public static Optional<String> callSign(Encounter run) {
    return run.getExtensionsByUrl(Canonical.structure("call-sign")).stream()
        .findFirst()
        .map(extension -> extension.getValue().primitiveValue());
  }

  /** The first identifier's value. */
  public static Optional<String> number(Encounter run) {
    return run.getIdentifier().stream()
        .filter(Identifier::hasValue)
        .map(Identifier::getValue)
        .findFirst();
  }

  /**
   * Takes off what only the server writes, and ties a scene that nothing refers to into the run.
   */
  public static void keepSendersPart(Encounter run) {
    run.getLocation().removeIf(Stay::isAtFacility);
    run.getExtension()
        .removeIf(
            extension ->
                OFFLOAD_TIME.equals(extension.getUrl()) || MERGED_INTO.equals(extension.getUrl()));
    if (!run.hasLocation()) {
      RunScene.location(run)
          .ifPresent(scene -> run.addLocation().setLocation(new Reference(localReference(scene))));
    }
  }

  /** The id of the run that a stored one was merged into. */
  public static Optional<String> mergedInto(Encounter run) {
    return run.getExtensionsByUrl(MERGED_INTO).stream()
        .findFirst()
        .map(extension -> ((Reference) extension.getValue()).getReferenceElement().getIdPart());
  }

  /** Gives a run the patient and the scene of another. */
  public static void copyFacts(Encounter from, Encounter to) {
    to.setPriority(from.getPriority())
        .setReasonCode(from.getReasonCode())
        .setSubject(from.getSubject())
        .setHospitalization(from.getHospitalization());
    to.setContained(from.getContained());
    Predicate<Extension> fact =
        extension -> FACTS.contains(Objects.toString(extension.getUrl(), ""));
    if (!Base.compareDeep(
        from.getExtension().stream().filter(fact).toList(),
        to.getExtension().stream().filter(fact).toList(),
        true)) {
      to.getExtension().removeIf(fact);
      from.getExtension().stream().filter(fact).forEach(to::addExtension);
    }
  }

  static NamedValues extensions(Encounter run) {
    return NamedValues.ofExtensions(run, EXTENSIONS);
  }

  /** The contained resource that the earliest reference names, or else the only one of its type. */
  static <T extends Resource> Optional<T> contained(
      Encounter run, Class<T> type, List<Reference> references) {
    List<T> candidates =
        run.getContained().stream().filter(type::isInstance).map(type::cast).toList();
    return references.stream()
        .flatMap(
            reference ->
                candidates.stream()
                    .filter(each -> localReference(each).equals(reference.getReference())))
        .findFirst()
        .or(() -> candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty());
  }

  private static String localReference(Resource contained) {
    String id = Objects.toString(contained.getIdPart(), "");
    return id.startsWith("#") ? id : "#" + id;
  }
}
