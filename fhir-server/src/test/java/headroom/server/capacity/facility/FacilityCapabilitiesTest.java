package headroom.server.capacity.facility;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.facility.FacilityCapabilities;
import headroom.profiles.facility.FacilityProfile;
import headroom.profiles.facility.StatedCapability;
import headroom.rules.plan.Capability;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.subscriptions.FacilityDirectory;
import headroom.terminology.BuiltInCapabilities;
import headroom.terminology.Terminology;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FacilityCapabilitiesTest {
  private static final String PLAN =
      """
      plan: valley
      title: Valley
      zone: America/Denver
      capabilities:
        ecmo: {title: ECMO}
      facilities:
        general: {name: General, position: [39.08, -108.56], can: [trauma-2, ecmo], assumed: [pci]}
        east: {name: East, position: [39.09, -108.45]}
      statuses:
        open: {title: Open, effective: open}
      """;
  private final TestServer server = TestServer.shared().reset(TestServer.START);
  private final Client admin = server.as("admin");

  @Test
  void theCodeSystemIsTheEnginesList() {
    assertThat(Terminology.get(CodeSystem.class, "capability").getConcept())
        .map(
            concept ->
                Map.entry(
                    concept.getCode(),
                    concept.getProperty().stream()
                        .map(includes -> includes.getValue().primitiveValue())
                        .toList()))
        .containsExactlyElementsOf(
            Capability.BUILT_IN.values().stream()
                .map(each -> Map.entry(each.code(), each.includes()))
                .toList());
  }

  @Test
  void aPlansCapabilitiesArePublishedSearchedAndFiltered() {
    load(PLAN);
    Beds.register(server, "unknown");
    assertThat(shown("general").codes())
        .contains("emergency", "trauma-2", "trauma-5", "ecmo", "pci")
        .doesNotContain("trauma-1");
    assertThat(shown("general").assumed()).contains("pci").doesNotContain("trauma-2");
    for (String query :
        List.of(
            "capability=trauma-3",
            "capability=trauma-1,ecmo",
            "capability=emergency&capability=pci",
            "capability=" + PlanCodes.capabilities("valley") + "%7Cecmo")) {
      assertThat(found(query)).as(query).containsExactly("general");
    }
    assertThat(found("capability=trauma-1&capability=pci")).isEmpty();
    Parameters answer =
        admin.get("Location/$capacity?capability=pci").ok().resource(Parameters.class);
    assertThat(answer.getParameterValue("undescribed").primitiveValue()).isEqualTo("1");
    assertThat(answer.getParameter("facility").getPart())
        .filteredOn(part -> part.getName().equals("assumed-capability"))
        .map(part -> part.getValue().primitiveValue())
        .contains("pci");
    admin.get("CodeSystem/valley-capability/$validate-code?code=ecmo").ok();
    assertThat(admin.get("Location/$capacity?capability=truama-1").expect(422).problem())
        .contains("unknown capability truama-1");
    admin.post("Observation", Beds.report("east", Beds.NOON, "ed-available", 1)).ok();
    admin.post("Observation", Beds.report("general", Beds.NOON, "ed-available", 2)).ok();
    assertThat(
            Beds.csv(admin.get("Location/$capacity-series?capability=pci&_format=csv"), "facility"))
        .containsExactly("general");
    assertThat(admin.get("Observation/$lastn?capability=pci").entries(Observation.class))
        .hasSize(1);
  }

  @Test
  void whatAClientStatesHoldsOutsideAPlanOnly() {
    assertThat(state("east", "trauma-1").ok().header("Warning")).isNull();
    assertThat(found("capability=trauma-2")).containsExactly("east");
    assertThat(state("east", "trauma-3").ok().header("Warning")).isNull();
    assertThat(found("capability=trauma-2")).isEmpty();
    load(PLAN);
    assertThat(found("capability=trauma-3")).containsExactly("general");
    assertThat(state("east", "burn").ok().header("Warning"))
        .contains("burn plays no part", "valley");
    assertThat(found("capability=burn")).isEmpty();
    load(PLAN.replaceFirst("  east:.*\n", ""));
    assertThat(server.bean(FacilityDirectory.class).find("east").orElseThrow().capabilities())
        .contains("burn")
        .doesNotContain("trauma-3");
  }

  @Test
  void aClientCannotWriteWhatIsShownOrStateWhatIsUnknown() {
    var location = new Location().setName("West");
    new FacilityCapabilities(List.of("pci"), List.of())
        .writeTo(location, BuiltInCapabilities::coding);
    assertThat(admin.post("Location", location).ok().header("Warning"))
        .contains("stated-capability");
    assertThat(found("capability=pci")).isEmpty();
    location
        .addExtension()
        .setUrl(StatedCapability.URL)
        .addExtension("code", new Coding(BuiltInCapabilities.SYSTEM, "cath-lab", null));
    assertThat(admin.post("Location", location).expect(422).problem()).contains("cath-lab", "pci");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "LEVEL I|trauma-1",
        "LEVEL IV|trauma-4",
        "LEVEL I, LEVEL II PEDIATRIC|trauma-1 pediatric-trauma-2",
        "LEVEL I PEDIATRIC|pediatric-trauma-1",
        "LEVEL II / PEDIATRIC|trauma-2 pediatric-trauma-2",
        "Level 3 Adult; Pediatric Level 2|trauma-3 pediatric-trauma-2",
        "LEVEL III, LEVEL I REHAB|trauma-3",
        "NOT AVAILABLE|''",
        "TRH|''"
      })
  void traumaLevelsAreReadAsListsSpellThem(String cell, String codes) {
    String answer = list("id,name,trauma\na,A,\"" + cell + "\"\n");
    assertThat(
            StatedCapability.of(admin.read(Location.class, "a")).stream()
                .map(StatedCapability::code)
                .collect(Collectors.joining(" ")))
        .isEqualTo(codes);
    assertThat(answer.contains("left out: row 2")).isEqualTo(cell.matches("TRH|.*REHAB"));
  }

  @Test
  void eachListMendsItsOwnWordAndUnknownErasesNothing() {
    String cms =
        "Facility ID,Facility Name,ZIP Code,Hospital Type,Emergency Services\n020003,EAST,02903,Childrens,Yes\n";
    String hifld =
        "ID,NAME,ZIP,NAICS_CODE,TYPE,BEDS,TRAUMA,HELIPAD\n42,East,02903,622110,GENERAL ACUTE CARE,250,LEVEL I,Y\n";
    list(cms);
    list(hifld);
    assertThat(list(cms)).contains("1 unchanged");
    assertThat(list(hifld)).contains("1 unchanged");
    assertThat(list(hifld.replace("250,LEVEL I,Y", "-999,NOT AVAILABLE,"))).contains("1 unchanged");
    assertThat(shown("ccn-020003").codes())
        .contains("emergency", "pediatrics", "helipad", "trauma-1");
    assertThat(shown("ccn-020003").assumed()).contains("pediatrics").doesNotContain("emergency");
    assertThat(
            admin
                .read(Location.class, "ccn-020003")
                .getExtensionByUrl(FacilityProfile.LICENSED_BEDS)
                .getValue()
                .primitiveValue())
        .isEqualTo("250");
    assertThat(Beds.counts(server, "")).isEmpty();
    list(hifld.replace("LEVEL I,Y", "LEVEL II,N"));
    assertThat(shown("ccn-020003").codes())
        .contains("trauma-2")
        .doesNotContain("trauma-1", "helipad");
    list("id,name,capabilities\nccn-020003,East,PCI; trauma-3\n");
    list(hifld);
    assertThat(shown("ccn-020003").codes()).contains("pci", "trauma-3").doesNotContain("trauma-2");
    list("id,name,capabilities\nccn-020003,East,trauma-3\n");
    assertThat(found("capability=pci")).isEmpty();
  }

  @Test
  void aListIsToldOfAMistakeAndOfWhatAPlanOverrules() {
    load(PLAN);
    assertThat(
            admin
                .send(
                    "POST", "$import-facilities", "text/csv", "id,name,capabilities\na,A,stroek\n")
                .expect(422)
                .problem())
        .contains("row 2, column capabilities", "Did you mean 'stroke'?");
    String list = "id,name,capabilities\ngeneral,General,burn trauma-3\n";
    assertThat(list(list)).contains("row 2: burn plays no part for general");
    assertThat(list(list)).contains("1 unchanged");
    assertThat(found("capability=burn")).isEmpty();
  }

  private void load(String yaml) {
    admin.send("POST", "PlanDefinition/$load", "application/yaml", yaml).ok();
  }

  private String list(String csv) {
    return admin.send("POST", "$import-facilities", "text/csv", csv).ok().body();
  }

  private FacilityCapabilities shown(String id) {
    return FacilityCapabilities.of(admin.read(Location.class, id));
  }

  /** Reads, changes and writes back, as a client does. */
  private Reply state(String id, String code) {
    Reply stored = admin.get("Location/" + id);
    Location location =
        stored.status() == 200 ? stored.resource(Location.class) : new Location().setName(id);
    location.setId(id);
    StatedCapability.set(location, List.of(new StatedCapability(code, false, null)));
    return admin.put("Location/" + id, location);
  }

  /** The facilities that a search finds, which {@code $capacity} must find too. */
  private List<String> found(String query) {
    List<String> ids =
        admin.search(Location.class, query).stream().map(Location::getIdPart).toList();
    assertThat(Beds.csv(admin.get("Location/$capacity?_format=csv&" + query), "facility"))
        .containsExactlyInAnyOrderElementsOf(ids);
    return ids;
  }
}
