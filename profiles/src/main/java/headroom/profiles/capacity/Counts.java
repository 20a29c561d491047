package headroom.profiles.capacity;

import headroom.profiles.InvalidResourceException;
import java.math.BigDecimal;
import java.util.Optional;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** Reads one count. A result is empty when the sender does not know it. */
final class Counts {
  private Counts() {}

  static Optional<Integer> read(Type value, String field) {
    if (value instanceof IntegerType integer) {
      return of(integer.hasValue() ? BigDecimal.valueOf(integer.getValue()) : null, field);
    }
    if (!(value instanceof Quantity quantity)) {
      throw new InvalidResourceException(field, "give the count as valueInteger or valueQuantity");
    }
    if (quantity.hasComparator()) {
      throw new InvalidResourceException(
          field + ".comparator", "give an exact count, or dataAbsentReason");
    }
    if ("%".equals(quantity.getCode()) || "%".equals(quantity.getUnit())) {
      throw new InvalidResourceException(field + ".unit", "give a count, not a percentage");
    }
    return of(quantity.getValue(), field);
  }

  private static Optional<Integer> of(@Nullable BigDecimal number, String field) {
    if (number == null) {
      return Optional.empty();
    }
    int count;
    try {
      count = number.intValueExact();
    } catch (ArithmeticException e) {
      throw new InvalidResourceException(
          field, "a count is a whole number, without a fraction and under 2 billion");
    }
    // The federal hospital data sets write these two for "unknown", and senders have copied them.
    if (count == -999 || count == -999_999) {
      return Optional.empty();
    }
    if (count < 0) {
      throw new InvalidResourceException(
          field, count + " is negative; give zero or more, or say it is unknown");
    }
    return Optional.of(count);
  }
}
