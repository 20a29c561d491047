package headroom.subscriptions.delivery;

import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.subscription.Filter;
import headroom.profiles.subscription.Filter.Dimension;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Task;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Works out which facilities, plans, groups and states a resource concerns, for topic filters. */
public final class ResourcePlaces {
  private static final String PARTY = Audience.facility("");

  private final JdbcClient jdbc;

  public ResourcePlaces(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The places of one resource. */
  record Concerned(
      Set<String> facilities, Set<String> plans, Set<String> groups, Set<String> states) {
    boolean passes(Filter filter) {
      Set<String> places =
          switch (filter.dimension()) {
            case FACILITY -> facilities;
            case PLAN -> plans;
            case GROUP -> groups;
            case STATE -> states;
          };
      return !Collections.disjoint(places, filter.values());
    }
  }

  /** Refuses a value that names nothing, since a misspelt filter would hear nothing, silently. */
  public void check(Filter filter) {
    for (String value : filter.values()) {
      String known =
          switch (filter.dimension()) {
            case FACILITY -> "select exists (select from facility where id = :value)";
            case PLAN -> "select exists (select from plan_version where plan = :value)";
            case GROUP -> "select exists (select from facility where :value = any(groups))";
            case STATE ->
                "select :value ~ '^[A-Z]{2}$' or exists (select from facility where upper(state) = :value)";
          };
      if (!jdbc.sql(known).param("value", value).query(Boolean.class).single()) {
        throw new InvalidResourceException(
            Filter.FIELD,
            "unknown "
                + filter.dimension().code()
                + " '"
                + value
                + "'; "
                + (filter.dimension() == Dimension.STATE
                    ? "use the two-letter code"
                    : "search Location to see those that are registered"));
      }
    }
  }

  /**
   * The facilities that the resource names, itself or by a part, with their groups, plans and
   * states. One that names none, such as a mode, concerns every facility of its group, or of its
   * plan if it names no group or all of them.
   */
  Concerned of(Resource resource) {
    var places = new Concerned(new HashSet<>(), new HashSet<>(), new HashSet<>(), new HashSet<>());
    String plan = PlanMark.of(resource).orElse(null);
    List<String> groups = PlanMark.groups(resource);
    jdbc.sql(
            """
            with named as (select * from facility
                           where id = any(:named::text[] ||  array(select path[1] from part where id = any(:named))))
            select id, plan, groups, upper(state) as state, true as named from named
            union all
            select id, plan, groups, upper(state), false from facility
            where not exists (select from named) and plan = :plan
              and (cardinality(:groups) = 0 or groups && cast(:groups as text[])
                   or not exists (select from facility where plan = :plan and not groups <@ cast(:groups as text[])))""")
        .param("named", named(resource).toArray(String[]::new))
        .param("plan", plan)
        .param("groups", groups.toArray(String[]::new))
        .query(
            row -> {
              // A Task with no facility is nobody's yet, although it does lie in its plan's states.
              if (row.getBoolean("named") || !(resource instanceof Task)) {
                places.facilities().add(row.getString("id"));
                if (groups.isEmpty()) {
                  Collections.addAll(places.groups(), (String[]) row.getArray("groups").getArray());
                }
              }
              places.plans().add(row.getString("plan"));
              places.states().add(row.getString("state"));
            });
    places.groups().addAll(groups);
    if (plan != null) {
      places.plans().add(plan);
    }
    return places;
  }

  /** A facility's Location and its Organization share an id. */
  private static Stream<String> named(Resource resource) {
    Stream<String> referenced =
        references(resource)
            .map(Reference::getReferenceElement)
            .filter(
                id ->
                    "Location".equals(id.getResourceType())
                        || "Organization".equals(id.getResourceType()))
            .map(id -> id.getIdPart());
    Stream<String> parties =
        Audience.of(resource).stream()
            .filter(label -> label.startsWith(PARTY))
            .map(label -> label.substring(PARTY.length()));
    return Stream.concat(referenced, parties);
  }

  private static Stream<Reference> references(Resource resource) {
    if (resource instanceof Observation observation) {
      return Stream.of(observation.getSubject());
    }
    if (resource instanceof Task task) {
      return Stream.of(task.getLocation(), task.getFor(), task.getOwner(), task.getRequester());
    }
    if (resource instanceof Communication notice) {
      return Stream.concat(notice.getRecipient().stream(), notice.getAbout().stream());
    }
    return resource instanceof Flag flag ? Stream.of(flag.getSubject()) : Stream.empty();
  }
}
