package headroom.server.access;

import headroom.profiles.Audience;
import headroom.profiles.Outcomes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;

/**
 * Rewrites a search so that neither its matches nor its count can tell of a resource that the
 * caller may not see. Includes need nothing here: what they bring is checked one by one.
 */
final class SearchNarrowing {
  /** Where a link in a chain leads when it names no type. */
  private static final Map<String, String> USUAL_TARGETS =
      Map.of(
          "subject",
          "Location",
          "location",
          "Location",
          "partof",
          "Location",
          "organization",
          "Organization",
          "encounter",
          "Encounter");

  private final Caller caller;
  private final Map<String, List<String>> narrowed = new TreeMap<>();

  private SearchNarrowing(Caller caller) {
    this.caller = caller;
  }

  static Map<String, List<String>> of(Caller caller, String type, Map<String, List<String>> query) {
    var narrowing = new SearchNarrowing(caller);
    query.forEach(narrowing::add);
    if (!Policy.isCommon(type)) {
      narrowing.keepToAudience("_security");
    }
    return narrowing.narrowed;
  }

  private void add(String name, List<String> values) {
    boolean seesAll = caller.has(Role.ADMIN) && Scopes.permit(caller.scopes(), "*", 's');
    if (!seesAll
        && (name.contains(":iterate")
            || (name.startsWith("_sort") && values.toString().contains(".")))) {
      throw Access.refusal(
          name
              + " could pass through resources that "
              + caller.id()
              + " may not see; search for them in a second step.");
    }
    narrowed.computeIfAbsent(typed(name, true), key -> new ArrayList<>()).addAll(values);
  }

  /** The parameter with a type on every link, each of which the caller may follow. */
  private String typed(String name, boolean first) {
    String[] has = name.split(":", 4);
    if (has[0].equals("_has") && has.length == 4) {
      requireCommon(has[1], name);
      return "_has:" + has[1] + ":" + has[2] + ":" + typed(has[3], false);
    }
    String[] chain = name.split("\\.", 2);
    if (chain.length == 1) {
      return name;
    }
    String[] link = chain[0].split(":", 2);
    String target = link.length == 2 ? link[1] : USUAL_TARGETS.get(link[0]);
    if (target == null) {
      throw Outcomes.error(
          400,
          IssueType.NOTSUPPORTED,
          name,
          "name the type that the chain leads to, as in " + link[0] + ":Location." + chain[1]);
    }
    if (first && link[0].equals("encounter")) {
      // A resource has one encounter at most, so both conditions are about the same run.
      Access.requireScope(caller, "Encounter", 's');
      keepToAudience("encounter:Encounter._security");
    } else {
      requireCommon(target, name);
    }
    return link[0] + ":" + target + "." + typed(chain[1], false);
  }

  private void requireCommon(String type, String name) {
    Access.requireScope(caller, type, 's');
    if (!Policy.isCommon(type) && !caller.has(Role.ADMIN)) {
      throw Access.refusal(
          name
              + " would tell of "
              + type
              + " resources that "
              + caller.id()
              + " may not see; search "
              + type
              + " itself.");
    }
  }

  private void keepToAudience(String parameter) {
    if (!caller.has(Role.ADMIN)) {
      narrowed
          .computeIfAbsent(parameter, key -> new ArrayList<>())
          .add(
              Stream.concat(Policy.labels(caller).stream(), Stream.of(Audience.EVERYONE))
                  .map(label -> Audience.SYSTEM + "|" + label)
                  .collect(Collectors.joining(",")));
    }
  }
}
