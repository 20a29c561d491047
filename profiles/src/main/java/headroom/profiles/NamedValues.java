package headroom.profiles;

import headroom.terminology.Canonical;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * Reads typed values by name from a resource's extensions, an extension's parts or a Task's inputs.
 * A name that is not expected is refused: a misspelt fact would otherwise be dropped unseen.
 */
public final class NamedValues {
  private static final String OURS = Canonical.structure("");

  /** More than ride in any vehicle; each is a security label that every write indexes. */
  private static final int MOST_LOGINS = 10;

  private final Map<String, List<Extension>> values = new HashMap<>();
  private final List<String> expected;
  private final String path;

  private NamedValues(String path, List<String> expected) {
    this.path = path;
    this.expected = expected;
  }

  /** The resource's extensions that Headroom defines, by the last part of their URL. */
  public static NamedValues ofExtensions(DomainResource resource, List<String> expected) {
    var named = new NamedValues(resource.fhirType() + ".extension", expected);
    for (Extension extension : resource.getExtension()) {
      if (extension.hasUrl()
          && extension.getUrl().startsWith(OURS)
          && !PlanMark.URL.equals(extension.getUrl())) {
        named.add(extension.getUrl().substring(OURS.length()), extension);
      }
    }
    return named;
  }

  /** The Task's inputs, by the code or else the text of their type. */
  public static NamedValues ofInputs(Task task, List<String> expected) {
    var named = new NamedValues("Task.input", expected);
    for (Task.ParameterComponent input : task.getInput()) {
      CodeableConcept type = input.getType();
      named.add(
          type.hasCoding() ? type.getCodingFirstRep().getCode() : type.getText(),
          new Extension().setValue(input.getValue()));
    }
    return named;
  }

  private void add(@Nullable String name, Extension value) {
    if (name == null || !expected.contains(name)) {
      throw new InvalidResourceException(
          path,
          "'"
              + Objects.toString(name, "")
              + "' is not known here; use "
              + String.join(", ", expected));
    }
    values.computeIfAbsent(name, key -> new ArrayList<>()).add(value);
  }

  /** How errors name the value. */
  public String field(String name) {
    return path + "('" + name + "')";
  }

  /** The value, if it is given. */
  public @Nullable Type value(String name) {
    List<Extension> given = all(name);
    if (given.size() > 1 || (given.size() == 1 && !given.get(0).hasValue())) {
      throw new InvalidResourceException(field(name), "give it once, with a value");
    }
    return given.isEmpty() ? null : given.get(0).getValue();
  }

  /** Refuses a value that must be given and was not. */
  public <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new InvalidResourceException(field(name), "this is required");
    }
    return value;
  }

  /** False unless it is given as true. */
  public boolean flag(String name) {
    Type value = value(name);
    if (value != null && !(value instanceof BooleanType && value.hasPrimitiveValue())) {
      throw new InvalidResourceException(field(name), "give a valueBoolean");
    }
    return value != null && Boolean.parseBoolean(value.primitiveValue());
  }

  public @Nullable Integer whole(String name, int least, int most) {
    Type value = value(name);
    if (value == null) {
      return null;
    }
    if (value instanceof IntegerType number
        && number.hasValue()
        && number.getValue() >= least
        && number.getValue() <= most) {
      return number.getValue();
    }
    throw new InvalidResourceException(
        field(name), "give a valueInteger from " + least + " to " + most);
  }

  /**
   * A plain number, or a Quantity converted to the same unit.
   *
   * @param units what one of each allowed UCUM unit is worth
   */
  public @Nullable Double measure(String name, Map<String, Double> units, int least, int most) {
    Type value = value(name);
    if (value == null) {
      return null;
    }
    double amount = Double.NaN;
    if (value instanceof Quantity quantity && quantity.hasValue() && !quantity.hasComparator()) {
      Double worth =
          units.get(
              Objects.toString(quantity.hasCode() ? quantity.getCode() : quantity.getUnit(), ""));
      if (worth == null) {
        throw new InvalidResourceException(
            field(name), "give it in one of the units " + new TreeSet<>(units.keySet()));
      }
      amount = quantity.getValue().doubleValue() * worth;
    } else if ((value instanceof IntegerType || value instanceof DecimalType)
        && value.hasPrimitiveValue()) {
      amount = Double.parseDouble(value.primitiveValue());
    }
    if (amount >= least && amount <= most) {
      return amount;
    }
    throw new InvalidResourceException(field(name), "give a number from " + least + " to " + most);
  }

  /** A code, given bare or in a Coding or a CodeableConcept. */
  public @Nullable String code(String name) {
    Type value = value(name);
    return value == null ? null : text(name, value);
  }

  /** The codes of every repeat. */
  public List<String> codes(String name) {
    return all(name).stream().map(each -> text(name, each.getValue())).toList();
  }

  public @Nullable Instant time(String name) {
    Type value = value(name);
    if (value != null && !(value instanceof BaseDateTimeType)) {
      throw new InvalidResourceException(field(name), "give a valueDateTime");
    }
    return value == null ? null : FhirTimes.read((BaseDateTimeType) value, field(name));
  }

  /** The ids of logins, one from each repeat. */
  public List<String> logins(String name) {
    List<String> ids = all(name).stream().map(each -> text(name, each.getValue())).toList();
    if (ids.size() > MOST_LOGINS || !ids.stream().allMatch(id -> id.matches("\\S{1,128}"))) {
      throw new InvalidResourceException(
          field(name), "give up to " + MOST_LOGINS + " logins, each by its id");
    }
    return ids;
  }

  private String text(String name, @Nullable Type value) {
    Type inner = value instanceof CodeableConcept concept ? concept.getCodingFirstRep() : value;
    String text =
        inner instanceof Coding coding
            ? coding.getCode()
            : inner == null ? null : inner.primitiveValue();
    if (text == null || text.isBlank()) {
      throw new InvalidResourceException(field(name), "give a valueCode or a valueString");
    }
    return text.strip();
  }

  /** The id of a facility that is given as a reference, or as its bare id. */
  public @Nullable String facility(String name, FacilityIds facilities) {
    Type value = value(name);
    return value == null
        ? null
        : facilities.of(
            value instanceof Reference reference
                ? reference
                : new Reference("Location/" + text(name, value)),
            field(name));
  }

  /** The parts of each complex extension of this name. */
  public List<NamedValues> groups(String name, String... parts) {
    List<NamedValues> groups = new ArrayList<>();
    for (Extension group : all(name)) {
      var named = new NamedValues(field(name) + ".extension", List.of(parts));
      group.getExtension().forEach(part -> named.add(part.getUrl(), part));
      groups.add(named);
    }
    return groups;
  }

  private List<Extension> all(String name) {
    return values.getOrDefault(name, List.of());
  }
}
