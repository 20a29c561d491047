package headroom.rules.scenario;

import headroom.rules.language.Positions;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import headroom.rules.yaml.YamlNode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the values that steps and expectations share. */
record StepValues(Plan plan) {
  static final String PATIENT =
      "acuity age height-cm weight-kg needs trauma-score transfer prefers insists discharged-from mass-casualty";

  /** Every deadline on the way fires, so a slip in the year would take minutes to run. */
  static final Duration LONGEST_JUMP = Duration.ofDays(800);

  private static final int USUAL_AGE = 40;

  /** Wide enough to leave the judging of a number to the engine. */
  private static final int ANY = 100_000_000;

  /** A local time in the plan's zone, or a time with an offset. */
  Instant instant(YamlNode node) {
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              node.text().replaceFirst("(?<=-\\d\\d) (?=\\d)", "T").replace(" ", ""),
              OffsetDateTime::from,
              LocalDateTime::from);
      return parsed instanceof LocalDateTime local
          ? local.atZone(plan.zone()).toInstant()
          : Instant.from(parsed);
    } catch (DateTimeParseException e) {
      node.wrong("a time such as 2027-01-12T13:00 or 2027-11-07T01:30-05:00");
      return Instant.EPOCH;
    }
  }

  String local(Instant instant) {
    return instant.atZone(plan.zone()).toOffsetDateTime().toString();
  }

  String facility(YamlNode node) {
    return node.oneOf(plan.facilities().keySet(), "facility");
  }

  Patient patient(YamlNode node) {
    return new Patient(
        node.get("acuity")
            .or(
                false,
                acuity -> acuity.oneOf(List.of("stable", "critical"), "acuity").equals("critical")),
        age(node.get("age")),
        node.get("height-cm").optional(height -> height.number(-ANY, ANY)),
        node.get("weight-kg").optional(weight -> weight.number(-ANY, ANY)),
        node.get("needs").list(YamlNode::text),
        node.get("trauma-score").optional(StepValues::integer),
        node.get("transfer").flag(),
        node.get("prefers").optional(YamlNode::text),
        node.get("insists").flag(),
        node.get("discharged-from").optional(YamlNode::text),
        node.get("mass-casualty").flag());
  }

  private static @Nullable Integer age(YamlNode node) {
    return node.or("", YamlNode::text).equals("unknown")
        ? null
        : node.or(USUAL_AGE, StepValues::integer);
  }

  /** The position under {@code scene}, or that of the facility under {@code near}. */
  Position scene(YamlNode node) {
    if (node.get("scene").present()) {
      return Positions.read(node.get("scene"));
    }
    Facility near = plan.facilities().get(facility(node.get("near")));
    return near == null ? new Position(0, 0) : near.position();
  }

  static int integer(YamlNode node) {
    return node.integer(-ANY, ANY);
  }

  static <T> Map<String, T> map(YamlNode node, Function<YamlNode, T> reader) {
    Map<String, T> map = new LinkedHashMap<>();
    node.entries().forEach((key, value) -> map.put(key, reader.apply(value)));
    return map;
  }
}
