package headroom.server.capacity.query;

import java.util.List;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Which facilities are asked about. One must pass every filter; an empty list passes all. */
record FacilityFilter(
    List<String> facilities,
    List<String> plans,
    List<String> groups,
    List<String> states,
    @Nullable SearchCircle near) {

  static FacilityFilter of(
      @Nullable List<StringType> facility,
      @Nullable List<StringType> plan,
      @Nullable List<StringType> group,
      @Nullable List<StringType> state,
      @Nullable StringType near) {
    return new FacilityFilter(
        CapacityArguments.values(facility),
        CapacityArguments.values(plan),
        CapacityArguments.values(group),
        CapacityArguments.values(state),
        CapacityArguments.text(near).map(SearchCircle::parse).orElse(null));
  }

  /** Around a centre, a facility with no position is neither inside nor outside: it is left out. */
  List<SelectedFacility> placed(List<SelectedFacility> sites) {
    return sites.stream().filter(site -> near == null || site.kilometres() != null).toList();
  }
}
