package headroom.server.conformance;

import ca.uhn.fhir.validation.SingleValidationMessage;
import ca.uhn.fhir.validation.ValidationOptions;
import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.terminology.Canonical;
import java.time.Instant;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueSeverity;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.OperationOutcome.OperationOutcomeIssueComponent;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StructureDefinition;

/** Gathers the findings of the full validator and of the fast checks on one submission. */
final class Validation {
  private final DefinitionSet edition;
  private final Instant now;
  private final OperationOutcome outcome = new OperationOutcome();

  Validation(DefinitionSet edition, Instant now) {
    this.now = now;
    this.edition = edition;
  }

  void check(ValidationInput sent) {
    var options = new ValidationOptions();
    if (sent.profile() != null) {
      if (edition.support().fetchResource(StructureDefinition.class, sent.profile()) == null) {
        throw Outcomes.error(
            400, IssueType.NOTSUPPORTED, "profile", "this server does not hold " + sent.profile());
      }
      options.addProfile(sent.profile());
    }
    ProfileDetector.profileOf(sent.resource()).ifPresent(options::addProfile);
    String text = sent.text();
    if (sent.malformed() != null) {
      add(Outcomes.of(IssueType.STRUCTURE, null, sent.malformed()).getIssueFirstRep());
    } else {
      // A write accepts other spellings and completes them, so it is the result that must conform.
      try {
        Resource completed = FhirTimes.copy(sent.resource());
        checkFast(completed, completed.fhirType());
        if (!completed.equalsDeep(sent.resource())) {
          text =
              edition.support().getFhirContext().newJsonParser().encodeResourceToString(completed);
        }
      } catch (InvalidResourceException invalid) {
        add(Outcomes.of(IssueType.INVALID, invalid.field(), invalid.problem()).getIssueFirstRep());
      }
    }
    for (UndefinedCanonical each : UndefinedCanonical.in(sent.resource(), edition)) {
      add(
          Outcomes.of(
                  IssueType.NOTFOUND,
                  each.path(),
                  each.url() + " is not defined here; check its spelling")
              .getIssueFirstRep());
    }
    edition.validator().validateWithResult(text, options).getMessages().stream()
        .filter(each -> !isAboutAnOpenSystem(each.getMessage()))
        .forEach(this::add);
  }

  /** Some of Headroom's systems take codes that no list holds; that is not worth a warning. */
  static boolean isAboutAnOpenSystem(String message) {
    return message.startsWith("Unknown code in fragment CodeSystem '" + Canonical.BASE)
        || message.startsWith("The Coding provided (" + Audience.SYSTEM);
  }

  void add(OperationOutcomeIssueComponent issue) {
    if (outcome.getIssue().stream().noneMatch(issue::equalsDeep)) {
      outcome.addIssue(issue);
    }
  }

  boolean hasErrors() {
    return outcome.getIssue().stream()
        .anyMatch(
            issue ->
                issue.getSeverity() == IssueSeverity.ERROR
                    || issue.getSeverity() == IssueSeverity.FATAL);
  }

  OperationOutcome outcome() {
    return outcome.hasIssue() ? outcome : Outcomes.success("No issues found.", List.of());
  }

  private void checkFast(Resource resource, String path) {
    try {
      ProfileDetector.check(resource, now);
    } catch (InvalidResourceException invalid) {
      String field =
          invalid.field().startsWith(resource.fhirType())
              ? path + invalid.field().substring(resource.fhirType().length())
              : invalid.field();
      add(Outcomes.of(IssueType.INVALID, field, invalid.problem()).getIssueFirstRep());
    }
    if (resource instanceof Bundle bundle
        && (bundle.getType() == Bundle.BundleType.TRANSACTION
            || bundle.getType() == Bundle.BundleType.BATCH)) {
      for (int i = 0; i < bundle.getEntry().size(); i++) {
        Resource entry = bundle.getEntry().get(i).getResource();
        if (entry != null) {
          // The validator applies a profile to an entry only if the entry names it.
          ProfileDetector.profileOf(entry)
              .filter(url -> !entry.getMeta().hasProfile(url))
              .ifPresent(entry.getMeta()::addProfile);
          checkFast(entry, path + ".entry[" + i + "].resource");
        }
      }
    }
  }

  private void add(SingleValidationMessage message) {
    var issue =
        new OperationOutcomeIssueComponent()
            .setSeverity(IssueSeverity.fromCode(message.getSeverity().getCode()))
            .setCode(IssueType.PROCESSING)
            .setDiagnostics(message.getMessage());
    if (message.getLocationString() != null) {
      issue.addExpression(message.getLocationString());
    }
    outcome.addIssue(issue);
  }
}
