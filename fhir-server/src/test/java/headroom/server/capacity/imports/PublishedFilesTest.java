package headroom.server.capacity.imports;

import static headroom.server.capacity.intake.Beds.counts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.terminology.Systems;
import java.io.IOException;
import java.util.List;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.ClassPathResource;

/** The layouts and habits of the files that states and hospitals really publish. */
class PublishedFilesTest {
  private static final String AT_NOON = "?time=" + Beds.NOON;
  private final TestServer server = TestServer.shared();

  @BeforeEach
  void twoHospitals() {
    server.reset(TestServer.START);
    list("id,name,state,ccn\nkent,Kent Hospital,RI,410009\nmiriam,The Miriam Hospital,RI,\n").ok();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "facility-by-name.csv|kent ed-available=4|1 created",
        "iso-dates.xlsx|kent ed-available=4|1 created",
        "strict-ooxml.xlsx|kent ed-available=4|1 created",
        "merged-time-cell.xlsx|kent ed-available=5, miriam ed-available=55|2 created",
        "negative-available.csv|kent beds-total=227, kent beds-occupied=262, kent beds-available=0|below zero was read as 0: row 2",
        "percent-column.csv|kent ed-available=4|left out: ed-available %",
        "tab-thousands.tsv|kent beds-total=1046, miriam beds-total=424|2 created"
      })
  void samplesAreRead(String file, String counts, String said) throws IOException {
    assertThat(send("$import-beds?zone=UTC", sample(file)).ok().body()).contains(said);
    assertThat(counts(server, "")).containsExactlyInAnyOrder(counts.split(", ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "formula-placeholder-zero.xlsx|''|not been calculated",
        "percent-heading.csv|''|percentage",
        "percent-heading.csv|&map=icu-occupied=%25 ICU beds occupied|is a percentage or a rate"
      })
  void samplesAreRefused(String file, String options, String said) throws IOException {
    assertThat(send("$import-beds?zone=UTC" + options, sample(file)).expect(422).problem())
        .contains(said);
    assertThat(counts(server, "")).isEmpty();
  }

  @Test
  void aTotalsRowIsNoHospital() throws IOException {
    assertThat(send("$import-facilities", sample("total-row-first.csv")).ok().body())
        .contains("2 created", "row 2 holds totals");
    send("$import-beds" + AT_NOON, sample("total-row-first.csv")).ok();
    assertThat(
            beds(
                    AT_NOON,
                    "region,facility,ed-total\nNorth,kent,5\nNorth total,,5\nAll,miriam,2\n,Statewide,7\n")
                .ok()
                .body())
        .contains("rows 3, 5 hold totals");
    assertThat(counts(server, ""))
        .containsExactly(
            "fl-1 icu-available=4", "fl-2 icu-available=6", "kent ed-total=5", "miriam ed-total=2");
  }

  @Test
  void aNameMustFitOneFacility() {
    list("id,name,state\nkent-tx,Kent Hospital,Texas\n").ok();
    assertThat(beds(AT_NOON, "hospital,ed-available\nKENT HOSPITAL,1\n").expect(422).problem())
        .contains("shared by [kent, kent-tx]");
    assertThat(
            beds(
                    AT_NOON,
                    "hospital,state,ccn,ed-available\nKent Hospital,RI,419999,1\nMiriam Hospital,Ohio,,1\n")
                .expect(422)
                .problem())
        .contains("2 errors");
    beds(
            AT_NOON,
            "hospital,state,ccn,ed-available\nKent Hospital,TX,,1\nmiriam hospital,,,2\nMiriam Hospital,,410009,3\n")
        .ok();
    assertThat(counts(server, ""))
        .containsExactlyInAnyOrder(
            "kent-tx ed-available=1", "miriam ed-available=2", "kent ed-available=3");
  }

  @Test
  void aBuildingOfTheSameNameIsNotTheHospital() {
    var building =
        new Location().setName("Kent Hospital").setPartOf(new Reference("Location/kent"));
    building.getPhysicalType().addCoding(new Coding(Systems.PHYSICAL_TYPE, "bu", null));
    server.as("admin").put("Location/kent-main", building.setId("kent-main")).ok();
    beds(AT_NOON, "hospital,ed-available\nKent Hospital,1\n").ok();
    assertThat(counts(server, "")).containsExactly("kent ed-available=1");
  }

  @Test
  void onlyWhatIsFreeMayBeBelowZero() {
    assertThat(
            beds(AT_NOON, "facility,beds-occupied,beds-available\nkent,-2,1\nmiriam,1,-9999\n")
                .expect(422)
                .problem())
        .contains("\"-2\" is negative", "\"-9999\" is negative");
  }

  @Test
  void averagesAreRoundedOnRequest() {
    String file = "ccn,collection_week,staffed_avg,used_avg\n410009,2027/01/03,10.4,7.571\n";
    String options = "?zone=UTC&map=icu-total=staffed_avg&map=icu-available=staffed_avg - used_avg";
    assertThat(beds(options, file).expect(422).problem())
        .contains("ask for averages to be rounded");
    assertThat(beds(options + "&round=true", file).ok().body())
        .contains("fractions were rounded: row 2");
    assertThat(counts(server, ""))
        .containsExactlyInAnyOrder("kent icu-total=10", "kent icu-available=3");
  }

  @Test
  void aLongTablesOwnMeasuresCanBeMapped() {
    String file =
        "Hospital,Measure,Unit,Value\nKent Hospital,ICU - staffed,,10\nMiriam Hospital,ICU used,,4\nKent Hospital,ICU used,,7\nKent Hospital,Mood,,grim\nKent Hospital,ICU beds occupied,%,70\nKent Hospital,ed-available,,2\n";
    assertThat(
            beds(AT_NOON + "&map=icu-total=ICU used", file + "Kent Hospital,,,1\n")
                .expect(422)
                .problem())
        .contains("row 8, column Measure: a value is needed");
    assertThat(beds(AT_NOON + "&map=icu-total=ICU stafed", file).expect(422).problem())
        .contains("no column or measure is named ICU stafed");
    assertThat(
            beds(
                    AT_NOON
                        + "&map=icu-total=ICU - staffed&map=icu-available=ICU staffed - ICU used",
                    file)
                .ok()
                .body())
        .contains("measures not imported", "Mood", "were left out: row 6", "the first being row 3");
    assertThat(counts(server, ""))
        .containsExactlyInAnyOrder(
            "kent icu-total=10", "kent icu-available=3", "kent ed-available=2");
  }

  @Test
  void aWeeklyListGivesEachHospitalItsNewestDetails() {
    String file =
        "ccn,collection_week,Facility Name,Facility Address,Facility State\n330001,2026/12/20,Old Name,1 Old Rd,New York\n330001,2027/01/03,New Name,2 New Rd,New York\n330001,2026/12/27,Old Name,1 Old Rd,New York\n";
    assertThat(list(file).ok().body()).contains("1 created", "same facility: rows 2, 4");
    assertThat(list(file).ok().body()).contains("0 updated, 1 unchanged");
    Location stored = server.as("admin").read(Location.class, "ccn-330001");
    assertThat(
            List.of(
                stored.getName(),
                stored.getAddress().getLine().get(0).getValue(),
                stored.getAddress().getState()))
        .containsExactly("New Name", "2 New Rd", "NY");
  }

  private byte[] sample(String name) throws IOException {
    return new ClassPathResource("files/" + name).getContentAsByteArray();
  }

  private Reply beds(String options, String csv) {
    return send("$import-beds" + options, csv.getBytes(UTF_8));
  }

  private Reply list(String csv) {
    return send("$import-facilities", csv.getBytes(UTF_8));
  }

  private Reply send(String path, byte[] file) {
    return server.as("health-department").send("POST", path, "application/octet-stream", file);
  }
}
