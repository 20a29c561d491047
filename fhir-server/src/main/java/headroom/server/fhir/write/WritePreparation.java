package headroom.server.fhir.write;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.util.FhirTerser;
import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.meaning.ElementCheck;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PlanClock;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.instance.model.api.IPrimitiveType;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Prepares what a client sent for its {@link Writer}, with the checks that hold for every type. */
@Component
final class WritePreparation {
  /** {@code Type?query}, FHIR's conditional reference. */
  private static final Pattern CONDITIONAL = Pattern.compile("([A-Z][A-Za-z]+)\\?(.*)");

  /** FHIR forbids these in text, and PostgreSQL cannot store the first of them. */
  private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f]");

  private final FhirTerser terser;
  private final Reads reads;

  private final PlanClock clock;
  private final FacilityDirectory facilities;

  WritePreparation(FhirContext fhir, Reads reads, PlanClock clock, FacilityDirectory facilities) {
    this.terser = fhir.newTerser();
    this.reads = reads;
    this.clock = clock;
    this.facilities = facilities;
  }

  /** Holds a prepared resource to the rulings on its elements, before its writer changes any. */
  ElementCheck judge(@Nullable Resource current, Resource next) {
    return ElementCheck.of(current, next, clock.now(), facilities::isElsewhere);
  }

  /** A copy, since a transaction that is retried must start from what was sent. */
  Resource prepare(Resource sent, @Nullable String id, Caller caller) {
    Resource copy = FhirTimes.copy(sent);
    if (Access.isCommon(copy.fhirType())) {
      refusePatients(copy, copy.fhirType());
    }
    copy.setIdElement(id == null ? null : new IdType(copy.fhirType(), id));
    copy.getMeta().setVersionId(null).setLastUpdated(null);
    Audience.set(copy, List.of());
    // A stored Bundle is an original: it is kept as it came, and its references are its own.
    boolean resolve = !(copy instanceof Bundle);
    terser.visit(
        copy,
        (resource, element, path, child, definition) -> {
          if (element instanceof Reference reference) {
            reference.setResource(null);
            if (resolve && reference.hasReference()) {
              resolve(reference, field(copy, path), caller);
            }
          } else if (element instanceof IPrimitiveType<?> text
              && text.getValue() instanceof String value
              && CONTROL.matcher(value).find()) {
            throw new InvalidResourceException(field(copy, path), "remove the control character");
          } else if (element instanceof Extension
              && child != null
              && child.getElementName().equals("modifierExtension")) {
            throw new InvalidResourceException(
                field(copy, path),
                "the server knows no modifier extensions, so it cannot tell what this resource means; remove it");
          }
        });
    return copy;
  }

  private static void refusePatients(@Nullable Resource resource, String path) {
    if (resource instanceof Bundle bundle) {
      for (int i = 0; i < bundle.getEntry().size(); i++) {
        refusePatients(bundle.getEntry().get(i).getResource(), path + ".entry[" + i + "].resource");
      }
    } else if (resource instanceof DomainResource container && container.hasContained()) {
      for (Resource inner : container.getContained()) {
        if (!Access.tellsOfNoPatient(inner.fhirType())) {
          throw new InvalidResourceException(
              path + ".contained",
              "every role can read this, so it cannot hold a "
                  + inner.fhirType()
                  + "; leave that out");
        }
      }
    }
  }

  private void resolve(Reference reference, String field, Caller caller) {
    Matcher conditional = CONDITIONAL.matcher(reference.getReference());
    if (conditional.matches()) {
      Resource target =
          StoredTypes.named(conditional.group(1))
              .flatMap(
                  type ->
                      reads.onlyMatch(type, SearchQuery.parse(conditional.group(2)), null, caller))
              .orElseThrow(
                  () ->
                      new InvalidResourceException(
                          field,
                          "nothing matches " + reference.getReference() + "; register it first"));
      reference.setReference(target.fhirType() + "/" + target.getIdPart());
    }
  }

  private static String field(Resource resource, List<String> path) {
    return resource.fhirType() + "." + String.join(".", path);
  }
}
