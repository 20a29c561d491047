package headroom.server.capacity.imports;

import headroom.profiles.facility.StatedCapability;
import headroom.rules.yaml.Spelling;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.ColumnMapping.Field;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.UnreadableException;
import headroom.terminology.BuiltInCapabilities;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the columns in which lists say what a hospital can treat. An unknown cell says nothing. */
final class CapabilityColumns {
  static final Field TYPE = Field.of("type", "hospital type", "facility type");
  private static final Field CAPABILITIES = Field.of("capabilities");
  private static final Field TRAUMA = Field.of("trauma", "trauma level");
  private static final Field HELIPAD = Field.of("helipad");
  private static final Field EMERGENCY = Field.of("emergency", "emergency services");
  private static final Field OBSTETRICS =
      Field.of("obstetrics", "Meets criteria for birthing friendly designation");
  static final List<Field> FIELDS =
      List.of(TYPE, CAPABILITIES, TRAUMA, HELIPAD, EMERGENCY, OBSTETRICS);
  private static final List<String> ROMAN = List.of("i", "ii", "iii", "iv", "v");
  private static final List<String> YES = List.of("y", "yes", "true", "1");
  private static final List<String> NO = List.of("n", "no", "false", "0", "none", "not designated");

  /** One designation, such as "level ii pediatric", "pediatric level 1" or "i-peds". */
  private static final Pattern LEVEL =
      Pattern.compile(
          "(?<before>adult |ped\\w* )?(?:trauma )?(?:level ?)?(?<level>iv|v|i{1,3}|[1-5])(?:\\.0)?(?:[ -](?<after>adult|ped\\w*|rehab))?(?: trauma)?(?: center)?");

  /**
   * What a type of hospital suggests, by how the type's name starts. Other types suggest nothing.
   */
  private static final Map<String, List<String>> BY_TYPE =
      Map.of(
          "generalacute",
          List.of("inpatient"),
          "acutecare",
          List.of("inpatient"),
          "criticalaccess",
          List.of("inpatient"),
          "military",
          List.of("inpatient"),
          "children",
          List.of("inpatient", "pediatrics"),
          "women",
          List.of("inpatient", "obstetrics"),
          "psychiatric",
          List.of("psychiatric"),
          "ruralemergency",
          List.of("emergency"));

  private final String source;
  private final Function<Field, Optional<Cell>> known;
  private final Consumer<UnreadableException> passedOver;
  private final Map<String, Boolean> assumed = new LinkedHashMap<>();
  private final Set<String> covered = new HashSet<>();

  private CapabilityColumns(
      String source,
      Function<Field, Optional<Cell>> known,
      Consumer<UnreadableException> passedOver) {
    this.source = source;
    this.known = known;
    this.passedOver = passedOver;
  }

  /**
   * Reads one row.
   *
   * @param known the row's cell for a field, unless it is absent or unknown
   * @param passedOver told of each cell in a publisher's own words that cannot be understood
   */
  static ListedCapabilities read(
      String source,
      Function<Field, Optional<Cell>> known,
      Consumer<UnreadableException> passedOver) {
    return new CapabilityColumns(source, known, passedOver).read();
  }

  private ListedCapabilities read() {
    // A list of codes is complete, so the type has nothing to add to it.
    known
        .apply(CAPABILITIES)
        .ifPresentOrElse(this::codes, () -> known.apply(TYPE).ifPresent(this::type));
    known.apply(TRAUMA).ifPresent(this::trauma);
    for (Field field : List.of(HELIPAD, EMERGENCY, OBSTETRICS)) {
      known.apply(field).ifPresent(cell -> yesOrNo(field.name(), cell));
    }
    return new ListedCapabilities(
        source,
        assumed.entrySet().stream()
            .map(each -> new StatedCapability(each.getKey(), each.getValue(), source))
            .toList(),
        covered);
  }

  private void codes(Cell cell) {
    covered.addAll(BuiltInCapabilities.codes());
    if (NO.contains(lower(cell))) {
      return;
    }
    for (String code : lower(cell).split("[\\s,;|]+", -1)) {
      if (BuiltInCapabilities.has(code)) {
        assumed.put(code, false);
      } else if (!code.isEmpty()) {
        throw cell.error(
            Spelling.quote(code)
                + " is no capability. "
                + Spelling.suggest(code, BuiltInCapabilities.codes()));
      }
    }
  }

  private void type(Cell cell) {
    String type = TableHeader.key(cell.text());
    BY_TYPE.forEach(
        (start, codes) -> {
          covered.addAll(codes);
          if (type.startsWith(start)) {
            codes.forEach(code -> assumed.put(code, true));
          }
        });
  }

  private void trauma(Cell cell) {
    List<String> levels =
        BuiltInCapabilities.codes().stream().filter(code -> code.contains("trauma-")).toList();
    if (NO.contains(lower(cell))) {
      covered.addAll(levels);
      return;
    }
    // In "Level II / Pediatric", both are of the one level.
    String text =
        lower(cell)
            .replaceFirst("^(level \\w+)(?: adult)? ?(?:/|&|and) ?ped\\w*$", "$1, $1 pediatric");
    for (String designation : text.split(" ?(?:[,;/&]| and ) ?", -1)) {
      Matcher parts = LEVEL.matcher(designation);
      if (!parts.matches()) {
        passedOver.accept(
            cell.error(
                cell.quoted()
                    + " is not read as a trauma level: write it like Level II, or Level I Pediatric"));
        continue;
      }
      String kind =
          Objects.toString(parts.group("before"), "") + Objects.toString(parts.group("after"), "");
      // HIFLD gives a children's hospital its level without the word.
      boolean pediatric =
          kind.contains("ped")
              || (kind.isEmpty()
                  && known
                      .apply(TYPE)
                      .filter(type -> lower(type).startsWith("children"))
                      .isPresent());
      String level = parts.group("level");
      String code =
          (pediatric ? "pediatric-trauma-" : "trauma-")
              + (ROMAN.contains(level) ? Integer.toString(ROMAN.indexOf(level) + 1) : level);
      if (kind.contains("rehab") || !levels.contains(code)) {
        passedOver.accept(
            cell.error(Spelling.quote(designation) + " has no capability of its own"));
      } else {
        covered.addAll(levels);
        assumed.put(code, false);
      }
    }
  }

  private void yesOrNo(String code, Cell cell) {
    if (YES.contains(lower(cell))) {
      covered.add(code);
      assumed.put(code, false);
    } else if (NO.contains(lower(cell))) {
      covered.add(code);
      assumed.remove(code);
    } else {
      passedOver.accept(cell.error(cell.quoted() + " is neither yes nor no"));
    }
  }

  private static String lower(Cell cell) {
    return cell.text().toLowerCase(Locale.ROOT);
  }
}
