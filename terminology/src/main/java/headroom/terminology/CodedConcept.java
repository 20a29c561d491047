package headroom.terminology;

import java.util.Arrays;
import java.util.Optional;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** One concept of a code system. */
public interface CodedConcept {
  String system();

  String code();

  String display();

  /** A new Coding, which the caller may change. */
  default Coding coding() {
    return new Coding(system(), code(), display());
  }

  /** A new CodeableConcept, which the caller may change. */
  default CodeableConcept concept() {
    return new CodeableConcept(coding());
  }

  /** The form that a token search takes: {@code system|code}. */
  default String token() {
    return system() + "|" + code();
  }

  default boolean is(Coding coding) {
    return system().equals(coding.getSystem()) && code().equals(coding.getCode());
  }

  default boolean isIn(CodeableConcept concept) {
    return concept.getCoding().stream().anyMatch(this::is);
  }

  static <C extends CodedConcept> Optional<C> withCode(C[] candidates, @Nullable String code) {
    return Arrays.stream(candidates).filter(each -> each.code().equals(code)).findFirst();
  }

  /** The candidate named by the earliest coding of the concept that names one. */
  static <C extends CodedConcept> Optional<C> firstIn(C[] candidates, CodeableConcept concept) {
    return concept.getCoding().stream()
        .flatMap(coding -> Arrays.stream(candidates).filter(each -> each.is(coding)))
        .findFirst();
  }
}
