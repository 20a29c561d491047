package headroom.server.conformance.openapi;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import headroom.server.conformance.OperationDefinitions;
import headroom.server.login.token.TokenEndpoint;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.CapabilityStatementRestResourceOperationComponent;
import org.hl7.fhir.r4.model.CapabilityStatement.TypeRestfulInteraction;

/** Writes what a CapabilityStatement lists as an OpenAPI 3.0 document. */
final class OpenApiDocument {
  private static final String SERVER = "Server";

  private final ObjectNode document = JsonNodeFactory.instance.objectNode();
  private final OperationDefinitions operations;

  private OpenApiDocument(OperationDefinitions operations) {
    this.operations = operations;
  }

  static ObjectNode of(
      CapabilityStatement statement, OperationDefinitions operations, String base) {
    var writer = new OpenApiDocument(operations);
    writer.addHeading(statement, base);
    writer.addServer(statement.getRestFirstRep());
    statement.getRestFirstRep().getResource().forEach(writer::addType);
    return writer.document;
  }

  private void addHeading(CapabilityStatement statement, String base) {
    document.put("openapi", "3.0.3");
    document
        .putObject("info")
        .put("title", statement.getTitle())
        .put("version", statement.getSoftware().getVersion())
        .put("description", statement.getDescription());
    document.putArray("servers").addObject().put("url", base);
    ObjectNode schemes = document.putObject("components").putObject("securitySchemes");
    schemes
        .putObject("client")
        .put("type", "oauth2")
        .putObject("flows")
        .putObject("clientCredentials")
        .put("tokenUrl", base.replaceFirst("/fhir$", TokenEndpoint.PATH))
        .putObject("scopes");
    schemes.putObject("token").put("type", "http").put("scheme", "bearer");
    schemes
        .fieldNames()
        .forEachRemaining(
            name -> document.withArrayProperty("security").addObject().putArray(name));
  }

  private void addServer(CapabilityStatementRestComponent rest) {
    document.withArrayProperty("tags").addObject().put("name", SERVER);
    new Route(document, SERVER, "get", "/metadata", "Say what this server can do")
        .needsNoToken()
        .response("200", "The CapabilityStatement", "CapabilityStatement");
    for (var interaction : rest.getInteraction()) {
      switch (interaction.getCode()) {
        case TRANSACTION ->
            new Route(document, SERVER, "post", "/", "Run a transaction or a batch")
                .response("200", "A result for each entry", "Bundle")
                .resourceBody("Bundle", true);
        case HISTORYSYSTEM ->
            history(new Route(document, SERVER, "get", "/_history", "List changes"));
        default -> {}
      }
    }
    addOperations(SERVER, "", rest.getOperation());
  }

  private void addType(CapabilityStatementRestResourceComponent resource) {
    String type = resource.getType();
    document
        .withArrayProperty("tags")
        .addObject()
        .put("name", type)
        .put("description", Objects.toString(resource.getDocumentation(), ""));
    resource.getInteraction().stream()
        .map(each -> each.getCode())
        .sorted()
        .forEach(code -> addInteraction(resource, code));
    addOperations(type, "/" + type, resource.getOperation());
  }

  private void addInteraction(
      CapabilityStatementRestResourceComponent resource, TypeRestfulInteraction code) {
    String type = resource.getType();
    String all = "/" + type;
    String one = all + "/{id}";
    switch (code) {
      case READ ->
          new Route(document, type, "get", one, "Read").response("200", "The resource", type);
      case VREAD ->
          new Route(document, type, "get", one + "/_history/{version}", "Read one version")
              .response("200", "That version", type);
      case HISTORYINSTANCE ->
          history(new Route(document, type, "get", one + "/_history", "List the versions of one"));
      case HISTORYTYPE ->
          history(new Route(document, type, "get", all + "/_history", "List changes"));
      case SEARCHTYPE -> {
        Route search = paged(new Route(document, type, "get", all, "Search"));
        resource
            .getSearchParam()
            .forEach(each -> search.query(each.getName(), "string", each.getDocumentation()));
      }
      case CREATE ->
          Examples.addTo(
              new Route(document, type, "post", all, "Create")
                  .response("201", "As stored", type)
                  .resourceBody(type, true),
              type);
      case UPDATE ->
          guarded(new Route(document, type, "put", one, "Update"), type).resourceBody(type, true);
      case PATCH ->
          guarded(new Route(document, type, "patch", one, "Change some elements"), type)
              .body("application/json-patch+json", true)
              .putObject("schema")
              .put("type", "array")
              .putObject("items")
              .put("type", "object");
      case DELETE ->
          new Route(document, type, "delete", one, "Delete")
              .response("2XX", "Deleted", "OperationOutcome");
      case NULL -> {}
    }
  }

  private void addOperations(
      String tag, String prefix, List<CapabilityStatementRestResourceOperationComponent> listed) {
    for (var each : listed) {
      OperationRoutes.add(
          document, tag, prefix, operations.get(prefix.isEmpty() ? "" : tag, each.getName()));
    }
  }

  private static Route guarded(Route write, String type) {
    return write
        .header("If-Match", "The version being replaced, as W/\"3\"")
        .response("200", "As stored", type);
  }

  private static void history(Route route) {
    paged(route).query("_since", "instant", "Only changes at or after this instant");
  }

  private static Route paged(Route route) {
    return route
        .query("_count", "integer", "The most results on a page")
        .response("200", "One page, with a link to the next", "Bundle");
  }
}
