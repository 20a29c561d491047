package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Subscription;

/** The changes that a Subscription asks to hear of. */
public sealed interface Interest {
  String FIELD = "Subscription.criteria";

  /** The types that classic criteria may watch: the ones that hold the day's work. */
  List<String> WATCHABLE =
      List.of(
          "Communication",
          "CommunicationRequest",
          "Device",
          "Encounter",
          "Flag",
          "Location",
          "MeasureReport",
          "Observation",
          "Organization",
          "Task");

  /** Room for hundreds of facilities. Every change is matched against all that is asked for. */
  int LONGEST = 16_384;

  /** The type of the resources that its events are about. */
  String focus();

  /** The events of a topic that pass every filter. */
  record Topical(Topic topic, List<Filter> filters) implements Interest {
    @Override
    public String focus() {
      return topic.focus();
    }
  }

  /** The new versions of one type that match a search, as in R4's own subscriptions. */
  record Classic(String focus, String query) implements Interest {}

  static Interest of(Subscription subscription) {
    String criteria =
        subscription.getCriteriaElement().hasValue() ? subscription.getCriteria().strip() : "";
    List<Extension> extensions = subscription.getCriteriaElement().getExtension();
    if (criteria.length()
            + extensions.stream()
                .mapToInt(filter -> Extensions.text(filter, Filter.FIELD).length())
                .sum()
        > LONGEST) {
      throw new InvalidResourceException(
          FIELD,
          "keep it and its filters within "
              + LONGEST
              + " characters; filter by plan, group or state");
    }
    String[] search = criteria.split("\\?", 2);
    if (WATCHABLE.contains(search[0])) {
      if (!extensions.isEmpty()) {
        throw new InvalidResourceException(
            Filter.FIELD, "filters go with a topic; put conditions in the search itself");
      }
      return new Classic(search[0], search.length > 1 ? search[1] : "");
    }
    Topic topic = Topic.withUrl(criteria).orElseThrow(() -> unknown(criteria));
    var filters = new ArrayList<Filter>();
    for (Extension extension : extensions) {
      if (!Backport.FILTER.equals(extension.getUrl())) {
        throw new InvalidResourceException(
            FIELD + ".extension",
            "unknown extension " + extension.getUrl() + "; a filter is " + Backport.FILTER);
      }
      filters.addAll(Filter.parse(topic, Extensions.text(extension, Filter.FIELD)));
    }
    return new Topical(topic, List.copyOf(filters));
  }

  private static InvalidResourceException unknown(String criteria) {
    List<String> topics = Arrays.stream(Topic.values()).map(Topic::url).toList();
    return new InvalidResourceException(
        FIELD,
        "cannot watch '"
            + criteria
            + "'; give one of the topics "
            + topics
            + " or a search of one of "
            + WATCHABLE);
  }
}
