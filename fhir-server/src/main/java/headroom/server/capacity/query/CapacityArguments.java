package headroom.server.capacity.query;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.capacity.CapacityReport;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Reads the parameters that the operations of this package share. */
final class CapacityArguments {
  static final String FACILITY = "Only these facilities, each by id or as system|value.";
  static final String PLAN = "Only the facilities of these plans.";
  static final String GROUP = "Only the facilities of these groups.";
  static final String STATE = "Only the facilities whose address has one of these states.";
  static final String NEAR =
      "Only the facilities within latitude|longitude|distance|unit (km or mi).";
  static final String CAPABILITY =
      "Only the facilities with this capability, such as trauma-2. Repeat it to ask for all of several; separate them with commas to ask for any.";
  static final String FIGURE = "Only these figures, each by code, system|code or NHSN name.";

  private CapacityArguments() {}

  /** The values of a parameter that may be repeated, or given as a list with commas. */
  static List<String> values(@Nullable List<StringType> given) {
    return Stream.ofNullable(given)
        .flatMap(List::stream)
        .filter(StringType::hasValue)
        .flatMap(value -> Arrays.stream(value.getValue().split(",", -1)))
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .distinct()
        .toList();
  }

  static List<Figure> figures(@Nullable List<StringType> given) {
    return values(given).stream().map(text -> figure(text, "figure")).distinct().toList();
  }

  static Figure figure(String text, String name) {
    return Figures.parse(text)
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    name, "unknown figure " + text + "; ValueSet/figure lists them"));
  }

  static Optional<String> text(@Nullable StringType given) {
    return Optional.ofNullable(given).filter(StringType::hasValue).map(StringType::getValue);
  }

  static Optional<Instant> instant(@Nullable StringType given, String name) {
    Optional<Instant> instant = text(given).map(text -> FhirTimes.parse(text, name));
    if (instant.filter(at -> at.isBefore(Instant.EPOCH)).isPresent()) {
      throw new InvalidResourceException(name, "give a time after 1970");
    }
    return instant;
  }

  /** An instant that has come. What will be free is not known. */
  static Optional<Instant> past(@Nullable StringType given, String name, Instant now) {
    Optional<Instant> at = instant(given, name);
    if (at.filter(asked -> CapacityReport.isFuture(asked, now)).isPresent()) {
      throw new InvalidResourceException(
          name, "this is in the future, for it is now " + now + "; leave it out to mean now");
    }
    return at;
  }

  static Optional<Integer> number(@Nullable IntegerType given, String name, int least) {
    Optional<Integer> number = Optional.ofNullable(given).map(IntegerType::getValue);
    if (number.filter(value -> value < least).isPresent()) {
      throw new InvalidResourceException(name, "give a whole number of " + least + " or more");
    }
    return number;
  }

  /** A duration such as {@code 90m}, {@code 4h}, {@code 1d} or {@code PT4H}. */
  static Optional<Duration> duration(@Nullable StringType given, String name) {
    return text(given)
        .map(
            text -> {
              String iso =
                  text.toUpperCase(Locale.ROOT)
                      .replaceFirst("^(\\d+[HM])$", "PT$1")
                      .replaceFirst("^(\\d+D)$", "P$1");
              try {
                Duration duration = Duration.parse(iso);
                if (duration.toMinutes() >= 1 && duration.toDays() <= 366) {
                  return duration;
                }
              } catch (DateTimeParseException e) {
                throw notADuration(name);
              }
              throw notADuration(name);
            });
  }

  private static InvalidResourceException notADuration(String name) {
    return new InvalidResourceException(
        name, "give a duration from a minute to a year, such as 90m, 4h or 1d");
  }
}
