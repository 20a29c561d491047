package headroom.profiles;

import java.time.Instant;
import java.util.Collection;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Parameters.ParametersParameterComponent;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Writes named values into Parameters or into a complex extension, which have the same shape. An
 * absent value writes nothing.
 */
public final class Parts {
  private final BiConsumer<String, Type> value;
  private final Function<String, Parts> group;

  private Parts(BiConsumer<String, Type> value, Function<String, Parts> group) {
    this.value = value;
    this.group = group;
  }

  public static Parts of(Parameters parameters) {
    return of(parameters::addParameter);
  }

  public static Parts of(Extension extension) {
    return new Parts(extension::addExtension, name -> of(extension.addExtension().setUrl(name)));
  }

  private static Parts of(Supplier<ParametersParameterComponent> next) {
    return new Parts(
        (name, value) -> next.get().setName(name).setValue(value),
        name -> of(next.get().setName(name)::addPart));
  }

  /** Starts a nested part, and returns it. */
  public Parts group(String name) {
    return group.apply(name);
  }

  public Parts add(String name, @Nullable Type given) {
    if (given != null && !given.isEmpty()) {
      value.accept(name, given);
    }
    return this;
  }

  public Parts text(String name, @Nullable String text) {
    return add(name, new StringType(text));
  }

  public Parts code(String name, @Nullable String code) {
    return add(name, new CodeType(code));
  }

  public Parts codes(String name, Collection<String> codes) {
    codes.forEach(code -> code(name, code));
    return this;
  }

  public Parts number(String name, @Nullable Integer number) {
    return number == null ? this : add(name, new IntegerType(number));
  }

  public Parts flag(String name, boolean flag) {
    return add(name, new BooleanType(flag));
  }

  public Parts time(String name, @Nullable Instant at) {
    return at == null ? this : add(name, FhirTimes.dateTime(at));
  }
}
