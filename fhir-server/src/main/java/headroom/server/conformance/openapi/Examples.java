package headroom.server.conformance.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.core.io.ClassPathResource;

/** The request bodies that the page offers to try. */
final class Examples {
  private static final JsonNode BY_TYPE = read();

  private Examples() {}

  static void addTo(ObjectNode mediaType, String resourceType) {
    if (BY_TYPE.has(resourceType)) {
      mediaType.set("examples", BY_TYPE.get(resourceType));
    }
  }

  private static JsonNode read() {
    try {
      return new ObjectMapper()
          .readTree(new ClassPathResource("openapi/examples.json").getContentAsByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
