package headroom.rules.engine.core;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.state.Scene;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.values.Words;
import headroom.rules.yaml.Spelling;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks who gives a command, and what is in it. */
public final class Check {
  /** A long paragraph. Texts are kept in the state, which every command reads and writes. */
  static final int TEXT_LIMIT = 1000;

  /** How far ahead a time may lie; beyond a year it is a slip in the date. */
  private static final Duration HORIZON = Duration.ofDays(366);

  private static final Pattern ID = Pattern.compile("[A-Za-z0-9._-]{1,64}");

  private static final Pattern TAG = Pattern.compile("[A-Za-z0-9 ._/#-]{1,64}");

  private Check() {}

  /** Whether the actor has one of the roles. A hospital has its role only at its own facilities. */
  public static boolean holds(Actor actor, Collection<String> roles, String... facilities) {
    boolean own =
        facilities.length == 0 || Arrays.stream(facilities).anyMatch(actor.facilities()::contains);
    return actor.roles().contains(Roles.ADMIN)
        || roles.stream()
            .anyMatch(
                role -> actor.roles().contains(role) && (own || !role.equals(Roles.HOSPITAL)));
  }

  public static void role(
      Actor actor, Collection<String> roles, String rule, String action, String... facilities) {
    if (!holds(actor, roles, facilities)) {
      List<String> who =
          roles.stream()
              .distinct()
              .map(
                  role ->
                      role.equals(Roles.HOSPITAL) && facilities.length > 0
                          ? "the hospital concerned"
                          : role)
              .toList();
      throw Refuse.notAllowed(rule, "Only " + Words.any(who) + " may " + action + ".");
    }
  }

  public static Facility facility(Plan plan, String field, String id) {
    Facility facility = plan.facilities().get(id);
    if (facility == null) {
      throw Refuse.unknown(
          field,
          "Plan "
              + plan.id()
              + " has no facility "
              + quote(id)
              + ". "
              + Spelling.suggest(id, plan.facilities().keySet()));
    }
    return facility;
  }

  public static Facility withStatus(Plan plan, String field, String id) {
    Facility facility = facility(plan, field, id);
    if (!facility.hasStatus()) {
      throw Refuse.invalid(field, facility.name() + " has no status and receives no patients.");
    }
    return facility;
  }

  public static Facility ed(Plan plan, String field, String id) {
    Facility facility = facility(plan, field, id);
    if (!facility.isEd()) {
      throw Refuse.invalid(field, facility.name() + " is not an emergency department.");
    }
    return facility;
  }

  public static void oneOf(String field, String value, Collection<String> known) {
    if (!known.contains(value)) {
      throw Refuse.invalid(
          field,
          quote(value)
              + " is not a known value of "
              + field
              + ". "
              + Spelling.suggest(value, known));
    }
  }

  public static void id(String field, String id) {
    if (!ID.matcher(id).matches()) {
      throw Refuse.invalid(
          field,
          "The " + field + " id must be 1 to 64 letters, digits, dots, hyphens or underscores.");
    }
  }

  /** The text without surrounding space, or null if there is none. */
  public static @Nullable String text(String field, @Nullable String text) {
    return text(field, text, TEXT_LIMIT);
  }

  public static @Nullable String text(String field, @Nullable String text, int limit) {
    if (text != null && text.length() > limit) {
      throw Refuse.invalid(
          field, "The " + field + " is longer than " + limit + " characters. Shorten it.");
    }
    return text == null || text.isBlank() ? null : text.strip();
  }

  public static String required(String rule, String field, @Nullable String text) {
    String given = text(field, text);
    if (given == null) {
      throw Refuse.invalid(rule, field, "Give the " + field + ": it is required here.");
    }
    return given;
  }

  /** A patient's tag. It is searched for as a token, so it has none of a search's separators. */
  public static @Nullable String tag(@Nullable String given) {
    String tag = text("tag", given);
    if (tag != null && !TAG.matcher(tag).matches()) {
      throw Refuse.invalid(
          "tag", "A tag is 1 to 64 letters, digits, spaces and any of . _ - / #, and no name.");
    }
    return tag;
  }

  public static void range(String field, @Nullable Number value, int least, int most) {
    if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw Refuse.invalid(
          field,
          "The " + field + " must be from " + least + " to " + most + ", not " + value + ".");
    }
  }

  /** A time that must lie ahead, to the millisecond that the state keeps. */
  public static Instant after(String field, Instant time, Instant earlier, String what) {
    Instant kept = time.truncatedTo(ChronoUnit.MILLIS);
    if (!kept.isAfter(earlier) || kept.isAfter(earlier.plus(HORIZON))) {
      throw Refuse.invalid(
          field, "The time in " + field + " must be after " + what + ", by at most a year.");
    }
    return kept;
  }

  public static void position(String field, Position position) {
    if (!position.onEarth()) {
      throw Refuse.invalid(
          field,
          "The " + field + " needs a latitude from -90 to 90 and a longitude from -180 to 180.");
    }
  }

  public static void patient(Plan plan, Patient patient) {
    range("age", patient.age(), 0, 130);
    range("height-cm", patient.heightCm(), 10, 300);
    range("weight-kg", patient.weightKg(), 0, 700);
    if (patient.weightKg() != null && patient.weightKg() == 0) {
      throw Refuse.invalid("weight-kg", "The weight cannot be 0. Leave it out if it is not known.");
    }
    range(
        "trauma-score",
        patient.traumaScore(),
        -6,
        16); // Spans the adult and the paediatric scales.
    patient.needs().forEach(need -> oneOf("needs", need, plan.needCodes()));
    if (patient.prefers() != null) {
      ed(plan, "prefers", patient.prefers());
    }
    if (patient.dischargedFrom() != null) {
      facility(plan, "discharged-from", patient.dischargedFrom());
    }
  }

  public static Scene scene(Plan plan, Position position, Map<String, Integer> roadMinutes) {
    position("scene", position);
    roadMinutes.forEach(
        (facility, minutes) -> {
          ed(plan, "road-minutes", facility);
          range("road-minutes", minutes, 0, 1440);
        });
    return new Scene(position, Collections.unmodifiableMap(new TreeMap<>(roadMinutes)));
  }

  public static String quote(String value) {
    return Spelling.quote(value);
  }
}
