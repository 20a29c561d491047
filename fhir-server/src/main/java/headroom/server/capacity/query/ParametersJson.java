package headroom.server.capacity.query;

import com.fasterxml.jackson.core.JsonGenerator;
import headroom.terminology.CodedConcept;
import headroom.terminology.Systems;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Streams the entries of a Parameters resource. A state's capacity has tens of thousands of them,
 * which HAPI's model and encoder would take far longer to build than the database takes to find. An
 * entry whose value is null is left out.
 */
final class ParametersJson {
  private final JsonGenerator json;

  /** Writes entries. */
  interface Content {
    void write(ParametersJson out) throws IOException;
  }

  private ParametersJson(JsonGenerator json) {
    this.json = json;
  }

  static void write(JsonGenerator json, Content content) throws IOException {
    json.writeStartObject();
    json.writeStringField("resourceType", "Parameters");
    json.writeArrayFieldStart("parameter");
    content.write(new ParametersJson(json));
    json.writeEndArray();
    json.writeEndObject();
  }

  void parts(String name, Content content) throws IOException {
    begin(name, "part");
    json.writeStartArray();
    content.write(this);
    json.writeEndArray();
    json.writeEndObject();
  }

  /** A sum beyond FHIR's 32-bit integer is written as a decimal. */
  void integer(String name, @Nullable Number value) throws IOException {
    if (value != null) {
      begin(name, value.longValue() > Integer.MAX_VALUE ? "valueDecimal" : "valueInteger");
      json.writeNumber(value.longValue());
      json.writeEndObject();
    }
  }

  void bool(String name, boolean value) throws IOException {
    begin(name, "valueBoolean");
    json.writeBoolean(value);
    json.writeEndObject();
  }

  void code(String name, @Nullable String value) throws IOException {
    text(name, "valueCode", value);
  }

  void string(String name, @Nullable String value) throws IOException {
    text(name, "valueString", value);
  }

  void instant(String name, Instant value) throws IOException {
    text(name, "valueInstant", value.toString());
  }

  void coding(String name, CodedConcept value) throws IOException {
    begin(name, "valueCoding");
    json.writeStartObject();
    json.writeStringField("system", value.system());
    json.writeStringField("code", value.code());
    json.writeStringField("display", value.display());
    json.writeEndObject();
    json.writeEndObject();
  }

  void reference(String name, String reference, @Nullable String display) throws IOException {
    begin(name, "valueReference");
    json.writeStartObject();
    json.writeStringField("reference", reference);
    if (display != null) {
      json.writeStringField("display", display);
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  void seconds(String name, long value) throws IOException {
    quantity(name, "valueDuration", BigDecimal.valueOf(value), "s");
  }

  void kilometres(String name, @Nullable BigDecimal value) throws IOException {
    if (value != null) {
      quantity(name, "valueDistance", value, "km");
    }
  }

  private void quantity(String name, String type, BigDecimal value, String unit)
      throws IOException {
    begin(name, type);
    json.writeStartObject();
    json.writeNumberField("value", value);
    json.writeStringField("system", Systems.UCUM);
    json.writeStringField("code", unit);
    json.writeEndObject();
    json.writeEndObject();
  }

  private void text(String name, String type, @Nullable String value) throws IOException {
    if (value != null) {
      begin(name, type);
      json.writeString(value);
      json.writeEndObject();
    }
  }

  private void begin(String name, String field) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", name);
    json.writeFieldName(field);
  }
}
