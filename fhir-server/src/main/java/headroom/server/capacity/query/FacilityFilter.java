package headroom.server.capacity.query;

import headroom.server.storage.search.SearchCircle;
import java.util.List;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Which facilities are asked about. One must pass every filter; an empty list passes all. */
record FacilityFilter(
    List<String> facilities,
    List<String> plans,
    List<String> groups,
    List<String> states,
    @Nullable SearchCircle near,
    CapabilityFilter capabilities,
    List<String> counties,
    List<String> words) {

  static FacilityFilter of(
      @Nullable List<StringType> facility,
      @Nullable List<StringType> plan,
      @Nullable List<StringType> group,
      @Nullable List<StringType> state,
      @Nullable StringType near,
      @Nullable List<StringType> capability) {
    return new FacilityFilter(
        CapacityArguments.values(facility),
        CapacityArguments.values(plan),
        CapacityArguments.values(group),
        CapacityArguments.values(state),
        CapacityArguments.text(near).map(SearchCircle::parse).orElse(null),
        CapabilityFilter.of(capability),
        List.of(),
        List.of());
  }

  /**
   * The same, in these counties, and with each word of a text in the name, the place or a number.
   */
  FacilityFilter narrowed(@Nullable List<StringType> county, @Nullable StringType search) {
    return new FacilityFilter(
        facilities,
        plans,
        groups,
        states,
        near,
        capabilities,
        CapacityArguments.values(county),
        CapacityArguments.text(search)
            .map(text -> List.of(text.strip().split("\\s+", -1)))
            .orElse(List.of()));
  }

  /**
   * Those that are known to pass. Around a centre, a facility with no position is neither inside
   * nor outside: it is left out.
   */
  List<SelectedFacility> passing(List<SelectedFacility> sites) {
    return sites.stream()
        .filter(site -> (near == null || site.kilometres() != null) && capabilities.passes(site))
        .toList();
  }

  /** How many would pass but for want of a position; null with no centre. */
  @Nullable Long unplaced(List<SelectedFacility> sites) {
    return near == null
        ? null
        : sites.stream()
            .filter(
                site -> site.expected() && site.kilometres() == null && capabilities.passes(site))
            .count();
  }

  /**
   * How many are left out because nothing is known of what they treat; null if that is not asked.
   */
  @Nullable Long undescribed(List<SelectedFacility> sites) {
    return capabilities.isEmpty()
        ? null
        : sites.stream()
            .filter(
                site ->
                    site.expected()
                        && (near == null || site.kilometres() != null)
                        && site.capabilities().codes().isEmpty())
            .count();
  }
}
