package headroom.server.scenarios;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.server.TestServer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Reads what the server has stored, as an admin, and picks values out of its JSON. */
record Stored(TestServer server, String plan) {
  JsonNode get(String path) {
    return server.as("admin").get(path).ok().json();
  }

  /** The plan's resources that match, from every page. */
  List<JsonNode> search(String type, String query) {
    List<JsonNode> found = new ArrayList<>();
    String next = type + "?plan=" + plan + "&_count=200" + (query.isEmpty() ? "" : "&" + query);
    while (next != null) {
      JsonNode page = get(next);
      page.path("entry").forEach(entry -> found.add(entry.path("resource")));
      next =
          stream(page.path("link"))
              .filter(link -> link.path("relation").asText().equals("next"))
              .map(link -> link.path("url").asText())
              .findFirst()
              .orElse(null);
    }
    return found;
  }

  /** Resources that the engine numbered, oldest first. */
  List<JsonNode> inOrder(String type, String query) {
    return search(type, query).stream()
        .filter(resource -> id(resource).startsWith(plan + "-"))
        .sorted(
            Comparator.comparingInt(
                resource -> Integer.parseInt(id(resource).replaceFirst(".*-", ""))))
        .toList();
  }

  static String id(JsonNode resource) {
    return resource.path("id").asText();
  }

  /** The parameters, parts, extensions, or Task inputs and outputs with this name. */
  static List<JsonNode> all(JsonNode parent, String name) {
    return Stream.of("parameter", "part", "extension", "input", "output")
        .flatMap(field -> stream(parent.path(field)))
        .filter(
            child ->
                name.equals(child.path("name").asText())
                    || name.equals(child.path("url").asText().replaceFirst(".*/", ""))
                    || name.equals(child.at("/type/coding/0/code").asText()))
        .toList();
  }

  static JsonNode one(JsonNode parent, String name) {
    return all(parent, name).get(0);
  }

  /** The value of the first child with this name, or null. */
  static String text(JsonNode parent, String name) {
    return texts(parent, name).stream().findFirst().orElse(null);
  }

  static List<String> texts(JsonNode parent, String name) {
    return all(parent, name).stream()
        .flatMap(
            child ->
                child.properties().stream().filter(field -> field.getKey().startsWith("value")))
        .map(field -> brief(field.getValue()))
        .toList();
  }

  /** A primitive's text, a concept's code, or the id that a reference gives; null if absent. */
  static String brief(JsonNode value) {
    if (value.isValueNode()) {
      return value.asText();
    }
    return Stream.of("/reference", "/coding/0/code", "/code", "/identifier/value")
        .map(value::at)
        .filter(JsonNode::isTextual)
        .map(text -> text.asText().replaceFirst(".*/", ""))
        .findFirst()
        .orElse(null);
  }

  static Stream<JsonNode> stream(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false);
  }
}
