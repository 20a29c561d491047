package headroom.server.fhir.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Organization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodyLimitsTest {
  private static final String JSON = "application/fhir+json";
  private static final String XML = "application/fhir+xml";
  private static final String NAME = "Hôpital São José";
  private static final String AS_JSON =
      "{\"resourceType\":\"Organization\",\"name\":\"" + NAME + "\"%s}";
  private static final String AS_XML =
      "<Organization xmlns=\"http://hl7.org/fhir\">%s<name value=\"" + NAME + "\"/></Organization>";
  private static final int EIGHT_MB = 8 << 20;

  private final TestServer server = TestServer.shared();
  private final Client admin = server.as("admin");

  @ParameterizedTest
  @CsvSource({
    "application/json, UTF-8, false",
    "application/fhir+json; charset=utf-8, UTF-8, true",
    "application/fhir+json;charset=\"UTF-8\";fhirVersion=4.0, UTF-8, false",
    "Application/JSON, UTF-16LE, true",
    "application/json+fhir, UTF-8, false",
    "application/fhir+json; charset=ISO-8859-1, ISO-8859-1, false",
    "application/fhir+json, windows-1252, false",
    "application/fhir+xml, UTF-8, true",
    "text/xml, UTF-16BE, true"
  })
  void aBodyAsProgramsReallySendItReadsTheSame(String type, String charset, boolean marked) {
    String text =
        (marked ? "\uFEFF" : "") + (type.contains("xml") ? AS_XML : AS_JSON).formatted("");
    assertThat(
            post(type, text.getBytes(Charset.forName(charset)))
                .expect(201)
                .resource(Organization.class)
                .getName())
        .isEqualTo(NAME);
  }

  @Test
  void sizeIsLimitedBeforeAndAfterGzip() throws IOException {
    Client zipping = admin.with("Content-Encoding", "gzip");
    byte[] fits = padded(EIGHT_MB);
    post(JSON, fits).expect(201);
    zipping.send("POST", "Organization", JSON, gzip(fits)).expect(201);
    assertThat(post(JSON, padded(EIGHT_MB + 1)).expect(413).problem()).contains("8,388,608 bytes");
    zipping.send("POST", "Organization", JSON, gzip(padded(EIGHT_MB + 1))).expect(413);
    assertThat(zipping.send("POST", "Organization", JSON, AS_JSON).expect(400).problem())
        .contains("gzip");
    admin.with("Content-Encoding", "br").send("POST", "Organization", JSON, AS_JSON).expect(415);
    server.anonymous().send("POST", "/session", JSON, padded(70_000)).expect(413);
  }

  @ParameterizedTest
  @CsvSource({"20, 201", "70, 400", "50000, 400"})
  void nestingIsLimitedInJsonXmlAndNarrative(int depth, int status) {
    String json =
        ",\"extension\":[{\"url\":\"urn:x\"".repeat(depth)
            + ",\"valueCode\":\"x\""
            + "}]".repeat(depth);
    String xml =
        "<extension url=\"urn:x\">".repeat(depth)
            + "<valueCode value=\"x\"/>"
            + "</extension>".repeat(depth);
    String div =
        ",\"text\":{\"status\":\"generated\",\"div\":\"<div xmlns='http://www.w3.org/1999/xhtml'>"
            + "<b>".repeat(depth)
            + "a&nbsp;b"
            + "</b>".repeat(depth)
            + "</div>\"}";
    for (Reply reply :
        List.of(
            post(JSON, AS_JSON.formatted(json)),
            post(XML, AS_XML.formatted(xml)),
            post(JSON, AS_JSON.formatted(div)))) {
      assertThat(reply.expect(status).body()).contains(status == 201 ? NAME : "64 levels");
    }
  }

  @ParameterizedTest
  @CsvSource({"1000, 200", "1001, 413"})
  void aBundleHasAThousandEntriesAtMost(int entries, int status) {
    var batch = new Bundle().setType(Bundle.BundleType.BATCH);
    IntStream.range(0, entries)
        .forEach(
            index ->
                batch.addEntry().getRequest().setMethod(Bundle.HTTPVerb.GET).setUrl("Nothing/1"));
    admin.post("", batch).expect(status);
    admin
        .send(
            "POST", "", XML, FhirContext.forR4Cached().newXmlParser().encodeResourceToString(batch))
        .expect(status);
  }

  @Test
  void xmlEntitiesAreRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("private.txt"), "kept back");
    for (String entity : List.of("SYSTEM '" + file.toUri() + "'", "'inline'")) {
      String doctype = "<!DOCTYPE Organization [<!ENTITY e " + entity + ">]>";
      assertThat(
              post(XML, doctype + AS_XML.formatted("<text><div>&e;</div></text>"))
                  .expect(400)
                  .problem())
          .contains("DOCTYPE")
          .doesNotContain("kept back");
      assertThat(
              post(JSON, AS_JSON.formatted(",\"text\":{\"div\":\"" + doctype + "<div>&e;</div>\"}"))
                  .expect(400)
                  .body())
          .doesNotContain("kept back");
    }
  }

  @Test
  void whatCannotBeReadIsNamed() {
    assertThat(post(JSON, "{\n\"resourceType\": }").expect(400).problem()).contains("line 2");
    assertThat(post(JSON, AS_JSON.formatted(",\"name\":\"Other\"")).expect(400).problem())
        .contains("Duplicate", "name");
    assertThat(post(XML, "<Organization><name></Organization>").expect(400).problem())
        .contains("XML");
    for (String type :
        List.of(
            "text/turtle",
            "text/plain",
            "application/x-www-form-urlencoded",
            JSON + ";charset=none")) {
      assertThat(post(type, AS_JSON.formatted("")).expect(415).problem())
          .startsWith("Content-Type");
    }
  }

  @Test
  void aQueryThatCannotBeReadOrAnsweredIsRefused() throws IOException {
    assertThat(admin.get("Organization?_format=ttl").expect(406).problem()).contains("JSON or XML");
    admin.with("Accept", "text/turtle").get("Organization").expect(406);
    admin.with("Accept", JSON + ", text/turtle;q=0.5").get("Organization?name=100%25").expect(200);
    // The tests' usual client will not send a malformed address.
    var raw =
        (HttpURLConnection) new URL(server.root() + "/fhir/metadata?name=100%").openConnection();
    assertThat(raw.getResponseCode()).isEqualTo(400);
    assertThat(raw.getErrorStream()).asString(UTF_8).contains("%25");
  }

  @Test
  void aNumberCannotBeMadeHuge() {
    for (String number : List.of("1e999999999", "\"1e-999999999\"")) {
      assertThat(
              post(
                      JSON,
                      AS_JSON.formatted(
                          ",\"extension\":[{\"url\":\"urn:x\",\"valueQuantity\":{\"value\":"
                              + number
                              + "}}]"))
                  .expect(400)
                  .problem())
          .contains("exponent");
    }
    post(
            XML,
            AS_XML.formatted(
                "<extension url=\"urn:x\"><valueDecimal value=\"1e999999999\"/></extension>"))
        .expect(400);
    post(JSON, AS_JSON.formatted(",\"identifier\":[{\"value\":\"12e34567\"}]")).expect(201);
  }

  @Test
  void aSearchMayBeAFormAndItsPageIsCapped() {
    String id = post(JSON, AS_JSON.formatted("")).id();
    Reply found =
        admin.send(
            "POST",
            "Organization/_search?_count=5000",
            "application/x-www-form-urlencoded",
            "_id=" + id);
    assertThat(found.entries(Organization.class)).hasSize(1);
    assertThat(found.resource(Bundle.class).getLink("self").getUrl()).contains("_count=1000&");
  }

  private Reply post(String type, String body) {
    return post(type, body.getBytes(UTF_8));
  }

  private Reply post(String type, byte[] body) {
    return admin.send("POST", "Organization", type, body);
  }

  private static byte[] padded(int size) {
    byte[] json = AS_JSON.formatted("").getBytes(UTF_8);
    byte[] body = Arrays.copyOf(json, size);
    Arrays.fill(body, json.length, size, (byte) ' ');
    return body;
  }

  private static byte[] gzip(byte[] body) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(body);
    }
    return packed.toByteArray();
  }
}
