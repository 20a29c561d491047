package headroom.server.availability;

import java.util.List;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Which facilities are asked about. One must pass every filter; an empty list passes all. */
record Selection(
    List<String> facilities,
    List<String> plans,
    List<String> groups,
    List<String> states,
    @Nullable Near near) {

  static Selection of(
      @Nullable List<StringType> facility,
      @Nullable List<StringType> plan,
      @Nullable List<StringType> group,
      @Nullable List<StringType> state,
      @Nullable StringType near) {
    return new Selection(
        Arguments.values(facility),
        Arguments.values(plan),
        Arguments.values(group),
        Arguments.values(state),
        Arguments.text(near).map(Near::parse).orElse(null));
  }

  /** Around a centre, a facility with no position is neither inside nor outside: it is left out. */
  List<Site> placed(List<Site> sites) {
    return sites.stream().filter(site -> near == null || site.kilometres() != null).toList();
  }
}
