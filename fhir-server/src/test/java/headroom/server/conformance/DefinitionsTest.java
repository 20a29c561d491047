package headroom.server.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.Definitions;
import headroom.server.Client;
import headroom.server.TestServer;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.MetadataResource;
import org.hl7.fhir.r4.model.StructureDefinition;
import org.hl7.fhir.utilities.http.ManagedWebAccess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefinitionsTest {
  private final TestServer server = TestServer.shared();
  private final Client exchange = server.as("exchange");

  @Test
  void everyDefinitionIsValidAndIsServedByIdAndByUrl() {
    List<String> faults = new ArrayList<>();
    for (MetadataResource shipped : Definitions.all()) {
      MetadataResource served = exchange.read(shipped.getClass(), shipped.getIdPart());

      assertThat(exchange.search(shipped.getClass(), "_summary=true&url=" + shipped.getUrl()))
          .extracting(MetadataResource::getIdPart)
          .containsExactly(shipped.getIdPart());
      if (served instanceof StructureDefinition profile) {
        assertThat(profile.getSnapshot().getElement()).hasSizeGreaterThan(4);
      }
      // The validator cannot check an extension's definition without downloading a package.
      if (!(served instanceof StructureDefinition profile
          && profile.getType().equals("Extension"))) {
        FullValidator.faults(shipped)
            .forEach(fault -> faults.add(shipped.getIdPart() + ": " + fault));
      }
    }
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "_id=need,acuity; acuity need",
        "_id=need&_id=acuity; ''",
        "name=edst; ed-status",
        "name:exact=edstatus; ''",
        "name:contains=cuit; acuity",
        "title=Patient need&status=active; need",
        "_id=need&status:not=active; ''",
        "url=https://headroom.example/fhir/CodeSystem/need|1.0.0; need",
        "url=https://headroom.example/fhir/CodeSystem/need|9; ''",
        "url:below=http://loinc.org&version:missing=true; loinc-bed-capacity"
      })
  void searches(String query, String ids) {
    assertThat(
            String.join(
                " ",
                exchange.search(CodeSystem.class, query).stream()
                    .map(CodeSystem::getIdPart)
                    .toList()))
        .isEqualTo(ids);
  }

  @Test
  void pagesHoldEveryMatchOnce() {
    List<String> urls = new ArrayList<>();
    Bundle page = null;
    for (String next = "CodeSystem?status=active&_count=4"; next != null; ) {
      page = exchange.get(next).ok().resource(Bundle.class);
      assertThat(page.getEntry()).hasSizeBetween(1, 4);
      page.getEntry().forEach(entry -> urls.add(entry.getFullUrl()));
      next = page.getLink("next") == null ? null : page.getLink("next").getUrl();
    }
    assertThat(urls).doesNotHaveDuplicates().hasSize(page.getTotal()).hasSizeGreaterThan(8);
  }

  @Test
  void theValidatorMayNotUseTheNetwork() {
    exchange.read(StructureDefinition.class, "facility");

    assertThat(ManagedWebAccess.getAccessPolicy())
        .isEqualTo(ManagedWebAccess.WebAccessPolicy.PROHIBITED);
  }

  @Test
  void refusesWhatItCannotAnswer() {
    exchange.get("CodeSystem/nothing").expect(404);
    exchange.get("CodeSystem?publisher=x").expect(400);
    exchange.get("CodeSystem?_count=-1").expect(400);
    server.anonymous().get("CodeSystem/need").expect(401);
    server.as("admin").put("CodeSystem/need", exchange.read(CodeSystem.class, "need")).expect(405);
  }
}
