package headroom.server.capacity.query;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanCodes;
import headroom.rules.plan.Plan;
import headroom.terminology.BuiltInCapabilities;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The capabilities that a facility must have. As in a FHIR search, a repeated parameter asks for
 * all of its values, and a list with commas for any.
 *
 * @param clauses each a list of codes, or of {@code system|code}
 */
record CapabilityFilter(List<List<String>> clauses) {
  static CapabilityFilter of(@Nullable List<StringType> given) {
    return new CapabilityFilter(
        Stream.ofNullable(given)
            .flatMap(List::stream)
            .map(value -> CapacityArguments.values(List.of(value)))
            .filter(clause -> !clause.isEmpty())
            .toList());
  }

  boolean isEmpty() {
    return clauses.isEmpty();
  }

  boolean passes(SelectedFacility site) {
    return clauses.stream()
        .allMatch(
            clause ->
                clause.stream()
                    .anyMatch(
                        token ->
                            site.capabilities().codes().stream()
                                .anyMatch(code -> names(token, code, site.plan()))));
  }

  /**
   * Refuses a capability that is neither built in nor a running plan's own, since finding nobody
   * would mislead.
   */
  void requireKnown(Supplier<List<Plan>> plans) {
    for (String token : clauses.stream().flatMap(List::stream).toList()) {
      if (BuiltInCapabilities.codes().stream().noneMatch(code -> names(token, code, null))
          && plans.get().stream()
              .noneMatch(
                  plan ->
                      plan.capabilities().keySet().stream()
                          .anyMatch(code -> names(token, code, plan.id())))) {
        throw new InvalidResourceException(
            "capability",
            "unknown capability "
                + token
                + "; ValueSet/capability lists the built-in ones, and ValueSet/<plan>-capability a plan's own");
      }
    }
  }

  private static boolean names(String token, String code, @Nullable String plan) {
    if (token.indexOf('|') < 0) {
      return token.equals(code);
    }
    return token.equals(
        (plan == null || BuiltInCapabilities.has(code)
                ? BuiltInCapabilities.SYSTEM
                : PlanCodes.capabilities(plan))
            + "|"
            + code);
  }
}
