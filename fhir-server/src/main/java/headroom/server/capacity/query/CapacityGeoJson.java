package headroom.server.capacity.query;

import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import com.fasterxml.jackson.core.JsonGenerator;
import headroom.rules.values.Position;
import headroom.server.capacity.intake.ReportedCount;
import headroom.server.capacity.query.CapacitySnapshot.Entry;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The facilities of a {@code $capacity} answer as GeoJSON, for a map. One with no position has no
 * geometry.
 */
final class CapacityGeoJson {
  private static final String MEDIA_TYPE = "application/geo+json";

  private CapacityGeoJson() {}

  static boolean isWanted(ServletRequestDetails request) {
    String[] format = request.getParameters().get("_format");
    return format == null
        ? Objects.toString(request.getHeader("Accept"), "").startsWith(MEDIA_TYPE)
        : format[0].equalsIgnoreCase("geojson");
  }

  static void send(CapacitySnapshot snapshot, List<Entry> listed, HttpServletResponse response)
      throws IOException {
    response.setContentType(MEDIA_TYPE);
    try (JsonGenerator json = ParametersAnswer.JSON.createGenerator(response.getOutputStream())) {
      json.writeStartObject();
      json.writeStringField("type", "FeatureCollection");
      json.writeArrayFieldStart("features");
      for (Entry entry : listed) {
        json.writeStartObject();
        json.writeStringField("type", "Feature");
        json.writeStringField("id", entry.site().id());
        geometry(json, entry.site().position());
        properties(json, snapshot, entry);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }

  private static void geometry(JsonGenerator json, @Nullable Position position) throws IOException {
    if (position == null) {
      json.writeNullField("geometry");
      return;
    }
    json.writeObjectFieldStart("geometry");
    json.writeStringField("type", "Point");
    json.writeFieldName("coordinates");
    json.writeArray(new double[] {position.longitude(), position.latitude()}, 0, 2);
    json.writeEndObject();
  }

  /**
   * Counts are given only for figures that were asked for, and only while they are fresh, since
   * they carry no time. A sum of zero that lacks some units is unknown.
   */
  private static void properties(JsonGenerator json, CapacitySnapshot snapshot, Entry entry)
      throws IOException {
    SelectedFacility site = entry.site();
    json.writeObjectFieldStart("properties");
    text(json, "name", site.name());
    text(json, "city", site.city());
    text(json, "county", site.county());
    text(json, "state", site.state());
    text(json, "plan", site.plan());
    SelectedFacility.Status status = site.status();
    if (status != null) {
      text(json, "status", status.effective().code());
      json.writeBooleanField("assumed", status.assumed());
    }
    text(json, "reporting", snapshot.reporting(entry).code());
    for (ReportedCount count : entry.counts()) {
      if (snapshot.asked().contains(count.figure())
          && !snapshot.isStale(count)
          && (count.value() > 0 || count.silentUnits() == 0)) {
        json.writeNumberField(count.figure().code(), count.value());
      }
    }
    json.writeEndObject();
  }

  private static void text(JsonGenerator json, String name, @Nullable String value)
      throws IOException {
    if (value != null) {
      json.writeStringField(name, value);
    }
  }
}
