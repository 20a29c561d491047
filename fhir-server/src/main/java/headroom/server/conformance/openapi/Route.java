package headroom.server.conformance.openapi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One method on one path of the OpenAPI document, filled in step by step. */
final class Route {
  static final String FHIR_JSON = "application/fhir+json";
  private static final Set<String> WHOLE_NUMBERS = Set.of("integer", "positiveInt", "unsignedInt");

  private final ObjectNode document;
  private final ObjectNode node;

  Route(ObjectNode document, String tag, String method, String path, String summary) {
    this.document = document;
    this.node = document.withObjectProperty("paths").withObjectProperty(path).putObject(method);
    node.put(
        "operationId",
        method + path.replace("{id}", "one").replaceAll("[^A-Za-z]+", "-").replaceAll("-$", ""));
    node.put("summary", summary).putArray("tags").add(tag);
    for (String name : new String[] {"id", "version"}) {
      if (path.contains("{" + name + "}")) {
        parameter(name, "path", null)
            .put("required", true)
            .putObject("schema")
            .put("type", "string");
      }
    }
    response("default", "The reason for a failure", "OperationOutcome");
  }

  Route describe(@Nullable String description) {
    if (description != null) {
      node.put("description", description);
    }
    return this;
  }

  Route needsNoToken() {
    node.putArray("security");
    return this;
  }

  /** An optional query parameter that is given once. */
  Route query(String name, String fhirType, @Nullable String description) {
    return query(name, fhirType, description, false, false);
  }

  Route query(
      String name,
      String fhirType,
      @Nullable String description,
      boolean required,
      boolean repeats) {
    ObjectNode schema =
        parameter(name, "query", description).put("required", required).putObject("schema");
    (repeats ? schema.put("type", "array").putObject("items") : schema)
        .put("type", jsonType(fhirType));
    return this;
  }

  Route header(String name, String description) {
    parameter(name, "header", description).putObject("schema").put("type", "string");
    return this;
  }

  /** Returns the media type's node, to which examples can be added. */
  ObjectNode body(String mediaType, boolean required) {
    return node.withObjectProperty("requestBody")
        .put("required", required)
        .withObjectProperty("content")
        .putObject(mediaType);
  }

  ObjectNode resourceBody(String type, boolean required) {
    return body(FHIR_JSON, required).set("schema", schemaOf(type));
  }

  Route response(String status, String description, String type) {
    node.withObjectProperty("responses")
        .putObject(status)
        .put("description", description)
        .putObject("content")
        .putObject(FHIR_JSON)
        .set("schema", schemaOf(type));
    return this;
  }

  private ObjectNode parameter(String name, String where, @Nullable String description) {
    ObjectNode parameter =
        node.withArrayProperty("parameters").addObject().put("name", name).put("in", where);
    return description == null ? parameter : parameter.put("description", description);
  }

  /** The schemas stay open: a resource's structure is given by its StructureDefinition. */
  private ObjectNode schemaOf(String type) {
    ObjectNode schema =
        document.withObjectProperty("components").withObjectProperty("schemas").putObject(type);
    schema
        .put("type", "object")
        .put("additionalProperties", true)
        .putArray("required")
        .add("resourceType");
    ObjectNode name =
        schema.putObject("properties").putObject("resourceType").put("type", "string");
    if (!type.equals("Resource")) {
      name.putArray("enum").add(type);
    }
    return document.objectNode().put("$ref", "#/components/schemas/" + type);
  }

  static String jsonType(String fhirType) {
    if (WHOLE_NUMBERS.contains(fhirType)) {
      return "integer";
    }
    return switch (fhirType) {
      case "boolean" -> "boolean";
      case "decimal" -> "number";
      default -> "string";
    };
  }
}
