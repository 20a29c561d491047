package headroom.server.conformance.openapi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.StringJoiner;
import org.hl7.fhir.r4.model.OperationDefinition;
import org.hl7.fhir.r4.model.OperationDefinition.OperationDefinitionParameterComponent;
import org.hl7.fhir.r4.model.OperationDefinition.OperationParameterUse;
import org.springframework.util.StringUtils;

/** Adds the routes of one FHIR operation to an OpenAPI document. */
final class OperationRoutes {
  private OperationRoutes() {}

  /** {@code prefix} is the path of the resource type, or empty for the whole server. */
  static void add(ObjectNode document, String tag, String prefix, OperationDefinition operation) {
    String name = "/$" + operation.getCode();
    if (prefix.isEmpty() || operation.getType()) {
      addPath(document, tag, prefix + name, operation);
    }
    if (!prefix.isEmpty() && operation.getInstance()) {
      addPath(document, tag, prefix + "/{id}" + name, operation);
    }
  }

  private static void addPath(
      ObjectNode document, String tag, String path, OperationDefinition operation) {
    List<OperationDefinitionParameterComponent> inputs =
        parameters(operation, OperationParameterUse.IN);
    if (!operation.getAffectsState()) {
      Route get = route(document, tag, "get", path, operation);
      inputs.stream()
          .filter(OperationRoutes::isPrimitive)
          .forEach(
              each ->
                  get.query(
                      each.getName(),
                      each.getType(),
                      each.getDocumentation(),
                      each.getMin() > 0,
                      !each.getMax().equals("1")));
    }
    ObjectNode example =
        route(document, tag, "post", path, operation)
            .describe(table(inputs))
            .resourceBody("Parameters", inputs.stream().anyMatch(each -> each.getMin() > 0))
            .putObject("example")
            .put("resourceType", "Parameters");
    inputs.stream()
        .filter(each -> each.getMin() > 0 && isPrimitive(each))
        .forEach(each -> addBlank(example, each));
  }

  private static Route route(
      ObjectNode document, String tag, String method, String path, OperationDefinition operation) {
    String returned =
        parameters(operation, OperationParameterUse.OUT).stream()
            .map(each -> each.getName().equals("return") ? each.getType() : "Parameters")
            .findFirst()
            .orElse("Resource");
    String summary =
        operation.hasDescription() ? operation.getDescription() : "$" + operation.getCode();
    return new Route(document, tag, method, path, summary).response("2XX", "The result", returned);
  }

  private static void addBlank(ObjectNode example, OperationDefinitionParameterComponent input) {
    ObjectNode parameter =
        example.withArrayProperty("parameter").addObject().put("name", input.getName());
    String field = "value" + StringUtils.capitalize(input.getType());
    switch (Route.jsonType(input.getType())) {
      case "boolean" -> parameter.put(field, true);
      case "string" -> parameter.put(field, "...");
      default -> parameter.put(field, 1);
    }
  }

  private static String table(List<OperationDefinitionParameterComponent> inputs) {
    var rows =
        new StringJoiner("\n", "| Parameter | Type | How many | Meaning |\n|---|---|---|---|\n", "")
            .setEmptyValue("Takes no parameters.");
    for (var each : inputs) {
      String meaning = each.hasDocumentation() ? each.getDocumentation().replace("|", "\\|") : "";
      rows.add(
          "| `%s` | %s | %d..%s | %s |"
              .formatted(each.getName(), each.getType(), each.getMin(), each.getMax(), meaning));
    }
    return rows.toString();
  }

  /** FHIR spells its primitive types, and only those, in lower case. */
  private static boolean isPrimitive(OperationDefinitionParameterComponent parameter) {
    return Character.isLowerCase(parameter.getType().charAt(0));
  }

  private static List<OperationDefinitionParameterComponent> parameters(
      OperationDefinition operation, OperationParameterUse use) {
    return operation.getParameter().stream().filter(each -> each.getUse() == use).toList();
  }
}
