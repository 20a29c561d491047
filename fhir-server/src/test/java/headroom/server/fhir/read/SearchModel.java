package headroom.server.fhir.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import java.net.URLEncoder;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;

/**
 * Makes up resources and conditions, and says what each condition means by the words of R4. It
 * reads the resources' elements, and shares no code with the server.
 */
final class SearchModel {
  /** A query parameter with its value, and the resources that it should find. */
  record Clause<R>(String name, String value, Predicate<R> finds) {
    boolean isOwn() {
      return !name.contains(".") && !name.startsWith("_has");
    }

    @Override
    public String toString() {
      return name + "=" + URLEncoder.encode(value, UTF_8);
    }
  }

  private record Value<T>(String text, Predicate<T> matches) {}

  /** From the first millisecond to the last. */
  private record Span(long first, long last) {
    boolean overlaps(Span other) {
      return first <= other.last && other.first <= last;
    }

    boolean contains(Span other) {
      return first <= other.first && other.last <= last;
    }
  }

  private static final List<String> NAMES =
      List.of(
          "Saint Élise",
          "saint elise",
          "Sain_t",
          "100% Care",
          "Mercy, West",
          "Mercy|East",
          "a\\b",
          "West Mercy");
  private static final List<String> CODES = List.of("a", "A", "b", "a,b", "a|b");
  private static final List<String> SYSTEMS = List.of("", "urn:one", "urn:two");
  private static final List<String> EDGES =
      List.of(
          "2023-12-31T23:59:59.999Z",
          "2024-01-01T00:00:00Z",
          "2024-02-29T12:00:30.250Z",
          "2024-03-01T00:00:00Z",
          "2024-03-02T03:00:00Z",
          "2024-03-02T03:00:59Z",
          "2024-03-10T07:00:00Z");
  private static final List<double[]> POINTS =
      List.of(new double[] {41.8, -71.4}, new double[] {-17, 179.95}, new double[] {89.9, 10});

  final List<Location> places = new ArrayList<>();
  final List<Flag> flags = new ArrayList<>();
  private final Random dice;

  SearchModel(long seed) {
    dice = new Random(seed);
    IntStream.range(0, 24).forEach(i -> places.add(place("p" + i)));
    IntStream.range(0, 40).forEach(i -> flags.add(flag("f" + i)));
  }

  private Location place(String id) {
    var place =
        new Location()
            .setStatus(
                pick(
                    Arrays.asList(
                        Location.LocationStatus.ACTIVE, Location.LocationStatus.SUSPENDED, null)));
    place.setId(id);
    if (dice.nextInt(6) > 0) {
      place.setName(pick(NAMES));
    }
    if (dice.nextInt(4) == 0) {
      place.addAlias(pick(NAMES));
    }
    for (int i = dice.nextInt(3); i > 0; i--) {
      place.addIdentifier().setSystem(Strings.emptyToNull(pick(SYSTEMS))).setValue(pick(CODES));
    }
    if (dice.nextInt(6) > 0) {
      double[] near = pick(POINTS);
      place
          .getPosition()
          .setLatitude(near[0] + dice.nextInt(-9, 10) / 100.0)
          .setLongitude(Math.IEEEremainder(near[1] + dice.nextInt(-12, 13) / 100.0, 360));
    }
    return place;
  }

  private Flag flag(String id) {
    var flag =
        new Flag()
            .setStatus(Flag.FlagStatus.ACTIVE)
            .setSubject(new Reference("Location/" + pick(places).getIdPart()));
    flag.setId(id);
    flag.getCode().addCoding().setSystem(Strings.emptyToNull(pick(SYSTEMS))).setCode(pick(CODES));
    List<Instant> ends = Stream.of(edge(), edge()).sorted().toList();
    int shape = dice.nextInt(8);
    if (shape > 1) {
      flag.getPeriod().setStartElement(stored(ends.get(0), shape));
    }
    if (shape > 0 && shape != 2) {
      flag.getPeriod().setEndElement(stored(ends.get(shape > 5 ? 0 : 1), shape));
    }
    return flag;
  }

  private DateTimeType stored(Instant at, int shape) {
    return new DateTimeType(
        shape % 3 == 1
            ? at.toString().substring(0, pick(List.of(7, 10)))
            : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(at.atOffset(offset())));
  }

  Clause<Location> onPlace() {
    return switch (dice.nextInt(9)) {
      case 0, 1 -> names();
      case 2, 3 ->
          tokens(
              "identifier",
              place ->
                  place.getIdentifier().stream()
                      .map(one -> new Coding(one.getSystem(), one.getValue(), null))
                      .toList());
      case 4 -> {
        String status = pick(List.of("active", "suspended"));
        boolean not = dice.nextBoolean();
        yield new Clause<>(
            not ? "status:not" : "status",
            status,
            place -> (place.hasStatus() && place.getStatus().toCode().equals(status)) != not);
      }
      case 5 ->
          any("near", this::circle, place -> place.hasPosition() ? List.of(place) : List.of());
      case 6 ->
          any(
              "_id",
              () -> {
                String id = pick(places).getIdPart();
                return new Value<String>(id, id::equals);
              },
              place -> List.of(place.getIdPart()));
      case 7 ->
          pick(
              List.<Clause<Location>>of(
                  missing("name", place -> place.hasName() || place.hasAlias()),
                  missing("near", Location::hasPosition),
                  missing("identifier", Location::hasIdentifier),
                  missing("organization", place -> false)));
      default -> {
        Clause<Flag> inner = onFlagItself();
        yield new Clause<>(
            "_has:Flag:subject:" + inner.name(),
            inner.value(),
            place ->
                flags.stream()
                    .anyMatch(flag -> subject(flag).equalsDeep(place) && inner.finds().test(flag)));
      }
    };
  }

  Clause<Flag> onFlag() {
    if (dice.nextInt(5) > 0) {
      return onFlagItself();
    }
    Clause<Location> inner = onPlace();
    return new Clause<>(
        "subject:Location." + inner.name(),
        inner.value(),
        flag -> inner.finds().test(subject(flag)));
  }

  private Clause<Flag> onFlagItself() {
    return switch (dice.nextInt(10)) {
      case 0 -> tokens("code", flag -> flag.getCode().getCoding());
      case 1 ->
          any(
              pick(List.of("subject", "subject:Location")),
              () -> {
                String id = pick(places).getIdPart();
                return new Value<String>(pick(List.of("", "Location/")) + id, id::equals);
              },
              flag -> List.of(subject(flag).getIdPart()));
      case 2 -> missing("date", Flag::hasPeriod);
      case 3, 4 ->
          any(
              "_lastUpdated",
              () -> date(pick(flags).getMeta().getLastUpdated().toInstant(), false),
              flag -> {
                long at = flag.getMeta().getLastUpdated().toInstant().toEpochMilli();
                return List.of(new Span(at, at));
              });
      default ->
          any(
              "date",
              () -> date(edge(), true),
              flag -> flag.hasPeriod() ? List.of(span(flag.getPeriod())) : List.of());
    };
  }

  private Location subject(Flag flag) {
    return places.get(
        Integer.parseInt(flag.getSubject().getReference().substring("Location/p".length())));
  }

  private Clause<Location> names() {
    String modifier = pick(List.of("", ":contains", ":exact"));
    BiPredicate<String, String> matches =
        switch (modifier) {
          case "" -> (name, part) -> folded(name).startsWith(folded(part));
          case ":contains" -> (name, part) -> folded(name).contains(folded(part));
          default -> String::equals;
        };
    return any(
        "name" + modifier,
        () -> {
          String part =
              pick(
                  dice.nextBoolean()
                      ? NAMES
                      : List.of("SAINT E", "sai__", "%", "_", "mercy", "West", "él", "\\"));
          return new Value<String>(escaped(part), name -> matches.test(name, part));
        },
        place ->
            Stream.concat(
                    Stream.ofNullable(place.getName()),
                    place.getAlias().stream().map(StringType::getValue))
                .toList());
  }

  private <R> Clause<R> tokens(String name, Function<R, List<Coding>> codings) {
    Clause<R> clause =
        any(
            name,
            () -> {
              String system = pick(SYSTEMS);
              String code = pick(CODES);
              Predicate<Coding> sameCode = coding -> code.equals(coding.getCode());
              Predicate<Coding> sameSystem =
                  coding -> system.equals(Strings.nullToEmpty(coding.getSystem()));
              int form = dice.nextInt(system.isEmpty() ? 2 : 3);
              return form == 0
                  ? new Value<>(escaped(code), sameCode)
                  : form == 1
                      ? new Value<>(system + "|" + escaped(code), sameCode.and(sameSystem))
                      : new Value<>(system + "|", sameSystem);
            },
            codings);
    return dice.nextInt(3) > 0
        ? clause
        : new Clause<>(name + ":not", clause.value(), clause.finds().negate());
  }

  private Value<Location> circle() {
    double[] centre = pick(POINTS);
    int distance = pick(List.of(5, 8, 11));
    String unit = pick(List.of("", "|km", "|[mi_i]"));
    double kilometres = distance * (unit.contains("mi") ? 1.609344 : 1);
    return new Value<>(
        centre[0] + "|" + centre[1] + "|" + distance + unit,
        place -> kilometres(centre[0], centre[1], place) <= kilometres);
  }

  /** By the spherical law of cosines. */
  static double kilometres(double latitude, double longitude, Location to) {
    double one = Math.toRadians(latitude);
    double other = Math.toRadians(to.getPosition().getLatitude().doubleValue());
    double apart = Math.toRadians(to.getPosition().getLongitude().doubleValue() - longitude);
    return 6371.0088
        * Math.acos(
            Math.min(
                1,
                Math.sin(one) * Math.sin(other)
                    + Math.cos(one) * Math.cos(other) * Math.cos(apart)));
  }

  /** A search value that holds the moment, at any precision and in any zone, with any prefix. */
  private Value<Span> date(Instant at, boolean longAgo) {
    int length = pick(List.of(4, 7, 10, 10, 16, 19, 21, 23));
    boolean zoned = length > 10 && dice.nextInt(4) > 0;
    ZoneOffset offset = zoned ? offset() : ZoneOffset.UTC;
    String local =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS")
            .format(at.atOffset(offset))
            .substring(0, length);
    Span value = span(local, offset);
    Span above = new Span(value.last() + 1, Long.MAX_VALUE);
    Span below = new Span(Long.MIN_VALUE, value.first() - 1);
    String prefix =
        pick(List.of("", "eq", "ne", "gt", "lt", "ge", "le", "sa", "eb", longAgo ? "ap" : "ge"));
    long tenth = Math.max(0, System.currentTimeMillis() - value.last()) / 10;
    Predicate<Span> matches =
        switch (prefix) {
          case "ne" -> target -> !value.contains(target);
          case "gt" -> above::overlaps;
          case "lt" -> below::overlaps;
          case "ge" -> target -> above.overlaps(target) || value.contains(target);
          case "le" -> target -> below.overlaps(target) || value.contains(target);
          case "sa" -> above::contains;
          case "eb" -> below::contains;
          case "ap" -> new Span(value.first() - tenth, value.last() + tenth)::overlaps;
          default -> value::contains;
        };
    // A plus sign that was not escaped arrives as a space.
    return new Value<>(
        prefix + local + (zoned ? offset.getId().replace('+', pick(List.of('+', ' '))) : ""),
        matches);
  }

  private static Span span(String local, ZoneOffset offset) {
    var first =
        LocalDateTime.parse(local + "0000-01-01T00:00:00.000".substring(local.length()))
            .atOffset(offset);
    OffsetDateTime after =
        switch (local.length()) {
          case 4 -> first.plusYears(1);
          case 7 -> first.plusMonths(1);
          case 10 -> first.plusDays(1);
          case 16 -> first.plusMinutes(1);
          case 19 -> first.plusSeconds(1);
          case 21 -> first.plus(100, ChronoUnit.MILLIS);
          default -> first.plus(1, ChronoUnit.MILLIS);
        };
    return new Span(first.toInstant().toEpochMilli(), after.toInstant().toEpochMilli() - 1);
  }

  private static Span span(Period period) {
    return new Span(
        period.hasStart() ? span(period.getStartElement()).first() : Long.MIN_VALUE,
        period.hasEnd() ? span(period.getEndElement()).last() : Long.MAX_VALUE);
  }

  /** A stored time of day is one moment. */
  private static Span span(DateTimeType stored) {
    String text = stored.getValueAsString();
    return text.contains("T")
        ? new Span(
            stored.getValue().toInstant().toEpochMilli(),
            stored.getValue().toInstant().toEpochMilli())
        : span(text, ZoneOffset.UTC);
  }

  private <R> Clause<R> missing(String name, Predicate<R> present) {
    boolean missing = dice.nextBoolean();
    return new Clause<>(
        name + ":missing", String.valueOf(missing), resource -> present.test(resource) != missing);
  }

  /** One to three alternatives, of which any may match any of the resource's values. */
  private <R, T> Clause<R> any(
      String name, Supplier<Value<T>> alternative, Function<R, List<T>> values) {
    List<Value<T>> alternatives =
        Stream.generate(alternative).limit(pick(List.of(1, 1, 2, 3))).toList();
    return new Clause<>(
        name,
        alternatives.stream().map(Value::text).collect(Collectors.joining(",")),
        resource ->
            alternatives.stream()
                .anyMatch(one -> values.apply(resource).stream().anyMatch(one.matches())));
  }

  private Instant edge() {
    return Instant.parse(pick(EDGES)).plus(Duration.ofDays(pick(List.of(0, 0, 0, 0, 0, 31, -400))));
  }

  private ZoneOffset offset() {
    return ZoneOffset.of(pick(List.of("Z", "-05:00", "+05:30", "+14:00")));
  }

  private static String escaped(String text) {
    return text.replaceAll("[\\\\,|$]", "\\\\$0");
  }

  private static String folded(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .toLowerCase(Locale.ROOT);
  }

  <T> T pick(List<T> choices) {
    return choices.get(dice.nextInt(choices.size()));
  }
}
