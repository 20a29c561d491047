package headroom.server.conformance;

import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import ca.uhn.fhir.validation.ValidationOptions;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Resource;

/** HAPI's full validator with the server's definitions, and none of the fast checks. */
public final class FullValidator {
  private static final Pattern UNKNOWN =
      Pattern.compile(
          "(?i)unknown|not (be )?(found|checked|resolved|validated)|unable to|wrong display|doesn't match");

  private FullValidator() {}

  /** Errors, and anything of Headroom's that the validator does not know. */
  public static List<String> faults(Resource resource) {
    return faults(resource, Client.json(resource));
  }

  /**
   * The faults of the JSON as it was sent; parsing and encoding it again can drop an entry's id.
   */
  static List<String> faults(Resource resource, String json) {
    var options = new ValidationOptions();
    ProfileDetector.profileOf(resource).ifPresent(options::addProfile);
    DefinitionSet edition = TestServer.shared().bean(DefinitionCatalog.class).current();
    return Stream.concat(
            edition.validator().validateWithResult(json, options).getMessages().stream()
                .filter(FullValidator::isFault)
                .map(each -> each.getLocationString() + ": " + each.getMessage()),
            UndefinedCanonical.in(resource, edition).stream().map(UndefinedCanonical::toString))
        .toList();
  }

  private static boolean isFault(SingleValidationMessage message) {
    String text = message.getMessage();
    // Our codes may extend one of FHIR's value sets; that they exist is checked by itself.
    boolean extension =
        text.contains("unless it has no suitable code")
            && text.contains("(http://hl7.org/fhir/ValueSet/");
    return message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0
        || (text.contains(Canonical.BASE)
            && UNKNOWN.matcher(text).find()
            && !extension
            && !Validation.isAboutAnOpenSystem(text));
  }
}
