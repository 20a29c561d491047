package headroom.server.conformance;

import static java.util.stream.Collectors.joining;

import ca.uhn.fhir.rest.server.exceptions.InvalidRequestException;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** The codes that a terminology operation asks about, in whichever of FHIR's three ways. */
record RequestedCodes(List<Coding> codings) {
  static RequestedCodes of(
      @Nullable PrimitiveType<String> system,
      @Nullable PrimitiveType<String> code,
      @Nullable PrimitiveType<String> display,
      @Nullable Coding coding,
      @Nullable CodeableConcept concept) {
    List<Coding> codings = new ArrayList<>();
    codings.add(new Coding(text(system), text(code), text(display)));
    if (coding != null) {
      codings.add(coding);
    }
    if (concept != null) {
      codings.addAll(concept.getCoding());
    }
    codings.removeIf(each -> !each.hasCode());
    if (codings.isEmpty()) {
      throw new InvalidRequestException("Give the parameter code, or a coding that has a code");
    }
    return new RequestedCodes(codings);
  }

  /** The value of a parameter, or null if it is absent or blank. */
  static @Nullable String text(@Nullable PrimitiveType<String> parameter) {
    return parameter == null || !parameter.hasValue() ? null : parameter.getValue();
  }

  /** The answer of {@code $validate-code}: is any of the codes among these members? */
  Parameters validateAgainst(List<Concept> members, String where) {
    for (Coding coding : codings) {
      for (Concept member : members) {
        if (member.matches(coding)) {
          return answer(coding, member);
        }
      }
    }
    return new Parameters()
        .addParameter("result", false)
        .addParameter("message", this + " is not in " + where);
  }

  private static Parameters answer(Coding coding, Concept member) {
    boolean rightDisplay =
        !coding.hasDisplay() || coding.getDisplay().strip().equalsIgnoreCase(member.display());
    Parameters answer = new Parameters().addParameter("result", rightDisplay);
    if (!rightDisplay) {
      answer.addParameter(
          "message",
          "The display of %s is '%s', not '%s'"
              .formatted(member.code(), member.display(), coding.getDisplay()));
    }
    return answer.addParameter("display", member.display());
  }

  @Override
  public String toString() {
    return codings.stream()
        .map(each -> (each.hasSystem() ? each.getSystem() + "|" : "") + each.getCode())
        .collect(joining(" or "));
  }
}
