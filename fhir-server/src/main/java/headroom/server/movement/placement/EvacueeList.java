package headroom.server.movement.placement;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.transport.BedInputs;
import headroom.rules.engine.placement.Evacuations;
import headroom.rules.plan.CareLevel;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedRequest;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.UnreadableException;
import headroom.subscriptions.handlers.transport.TransportRequests;
import headroom.terminology.Figure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * The patients of an evacuation as they were listed, in a spreadsheet or in parts with the same
 * names.
 *
 * @param warnings what was sent and left out
 */
record EvacueeList(List<Line> lines, List<String> warnings) {
  private static final List<String> FIELDS =
      List.of("tag", "bed", "age", "need", "care-level", "priority", "prefers", "note");

  /** Other headings for the same columns. */
  private static final Map<String, String> ALSO =
      Map.of("need", "needs", "note", "notes", "care-level", "level");

  /**
   * One patient.
   *
   * @param place how errors name the line
   */
  record Line(String place, Map<String, String> values) {
    BedRequest request(Place from, @Nullable Integer withinMinutes) {
      Figure bed = BedInputs.figure(values.getOrDefault("bed", ""), field("bed"));
      String age = values.get("age");
      if (age != null && !age.matches("\\d{1,3}(\\.\\d+)?")) {
        throw new InvalidResourceException(field("age"), "give the years in digits");
      }
      List<String> needs =
          Pattern.compile("[,;]")
              .splitAsStream(values.getOrDefault("need", ""))
              .map(EvacueeList::code)
              .filter(need -> !need.isEmpty())
              .toList();
      return new BedRequest(
          from,
          bed.code(),
          age == null ? null : (Integer) new BigDecimal(age).intValue(),
          needs,
          values.get("prefers"),
          TransportRequests.code(
              CareLevel.class,
              code(values.getOrDefault("care-level", BedInputs.usualCare(bed))),
              field("care-level")),
          TransportRequests.code(
              Move.Priority.class,
              code(values.getOrDefault("priority", "routine")),
              field("priority")),
          Objects.requireNonNullElse(withinMinutes, BedRequest.USUAL_MINUTES),
          values.get("tag"),
          values.get("note"));
    }

    String field(String name) {
      return place + ", " + name;
    }
  }

  /** People type {@code Critical care} for {@code critical-care}. */
  private static String code(String typed) {
    return typed.strip().toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  /** A ward's list usually has names too. Such columns are never read. */
  static EvacueeList ofFile(byte[] file) {
    try {
      Table table = Table.read(file, Table.Options.NONE, "tag", "bed");
      Map<String, TableHeader.Column> columns = new HashMap<>();
      FIELDS.forEach(
          name ->
              table
                  .header()
                  .find(name, ALSO.getOrDefault(name, name))
                  .ifPresent(column -> columns.put(name, column)));
      List<String> warnings = new ArrayList<>(table.notes());
      List<String> unread =
          table.header().names().stream()
              .filter(
                  name ->
                      columns.values().stream()
                          .noneMatch(
                              column ->
                                  TableHeader.key(column.name()).equals(TableHeader.key(name))))
              .toList();
      if (!unread.isEmpty()) {
        warnings.add(
            "These columns were left out: "
                + String.join(", ", unread)
                + ". Those that are read are "
                + String.join(", ", FIELDS)
                + ".");
      }
      return new EvacueeList(
          table.rows().stream()
              .limit(Evacuations.PATIENT_LIMIT + 1L)
              .map(
                  row -> {
                    Map<String, String> values = new HashMap<>();
                    columns.forEach(
                        (name, column) ->
                            row.cell(column).known().ifPresent(text -> values.put(name, text)));
                    return new Line("row " + row.number(), values);
                  })
              .toList(),
          warnings);
    } catch (UnreadableException unreadable) {
      throw Outcomes.error(
          422, OperationOutcome.IssueType.INVALID, String.valueOf(unreadable.getMessage()));
    }
  }

  static EvacueeList ofParameters(Parameters given) {
    List<Line> lines = new ArrayList<>();
    for (Parameters.ParametersParameterComponent patient : given.getParameters("patient")) {
      var line = new Line("patient " + (lines.size() + 1), new HashMap<>());
      for (Parameters.ParametersParameterComponent part : patient.getPart()) {
        String name = Objects.toString(part.getName(), "");
        if (!FIELDS.contains(name)
            || !part.hasValue()
            || !part.getValue().hasPrimitiveValue()
            || (line.values().containsKey(name) && !name.equals("need"))) {
          throw new InvalidResourceException(
              line.field(name),
              "give each of "
                  + FIELDS
                  + " at most once, but for need, as a code, a string or an integer");
        }
        add(line, name, part.getValue());
      }
      lines.add(line);
    }
    return new EvacueeList(lines, List.of());
  }

  /** A line as a proposal stored it. */
  static Line stored(Extension evacuee) {
    var line = new Line("patient", new HashMap<>());
    evacuee.getExtension().stream()
        .filter(part -> FIELDS.contains(part.getUrl()))
        .forEach(part -> add(line, part.getUrl(), part.getValue()));
    return line;
  }

  private static void add(Line line, String name, Type value) {
    line.values().merge(name, value.primitiveValue(), (earlier, later) -> earlier + ";" + later);
  }
}
