package headroom.server.capacity.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import headroom.profiles.capacity.CapacityReport;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.support.tabular.Table;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;

/** What the tests of capacity share: facilities, reports, and the counts that the server gives. */
public final class Beds {
  public static final String NOON = "2027-01-12T17:00:00Z";

  private Beds() {}

  /** Registers a facility in no plan; identifiers are given as system, value, system, value. */
  public static Location register(TestServer server, String id, String... identifiers) {
    var location = new Location().setName(id + " hospital");
    for (int i = 0; i < identifiers.length; i += 2) {
      location.addIdentifier().setSystem(identifiers[i]).setValue(identifiers[i + 1]);
    }
    location.setId(id);
    return server.as("admin").put("Location/" + id, location).ok().resource(Location.class);
  }

  /** A report; counts are given as figure, count, figure, count. */
  public static Observation report(String facility, String at, Object... counts) {
    Map<Figure, Integer> figures = new LinkedHashMap<>();
    for (int i = 0; i < counts.length; i += 2) {
      figures.put(Figures.parse((String) counts[i]).orElseThrow(), (Integer) counts[i + 1]);
    }
    return new CapacityReport(Instant.parse(at), figures).toObservation(facility);
  }

  /** The counts that {@code $capacity} gives for a query, each as {@code facility figure=value}. */
  public static List<String> counts(TestServer server, String query) {
    return csv(
            server.as("admin").get("Location/$capacity?_format=csv&" + query),
            "facility",
            "figure",
            "value")
        .stream()
        .filter(row -> !row.endsWith(" "))
        .map(row -> row.replaceFirst(" (\\d+)$", "=$1"))
        .toList();
  }

  /** Some columns of a CSV answer, each row joined by spaces. */
  public static List<String> csv(Reply reply, String... columns) {
    return Table.read(reply.ok().body().getBytes(UTF_8), Table.Options.NONE, columns)
        .rows()
        .stream()
        .map(
            row ->
                Arrays.stream(columns).map(column -> row.cell(column).text()).collect(joining(" ")))
        .toList();
  }

  /** A real file from the folder beside the project. The test is skipped if that is absent. */
  public static Path realFile(String name) {
    Path file = Path.of(System.getProperty("headroom.root"), "../shared/data", name);
    assumeTrue(Files.exists(file), "Skipped: there is no " + file);
    return file;
  }
}
