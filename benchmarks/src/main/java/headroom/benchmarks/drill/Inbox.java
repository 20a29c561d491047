package headroom.benchmarks.drill;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.benchmarks.rig.Http;
import java.util.ArrayList;
import java.util.List;

/** What one subscriber has heard, and whatever was wrong with its order. */
final class Inbox {
  private final List<String> events = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private int repeats;

  synchronized void take(String notification) {
    JsonNode entries = Http.parse(notification).path("entry");
    for (JsonNode parameter : entries.path(0).path("resource").path("parameter")) {
      if (parameter.path("name").asText().equals("notification-event")) {
        String focus = part(parameter, "focus").path("valueReference").path("reference").asText();
        take(
            part(parameter, "event-number").path("valueString").asInt(),
            focus.substring(focus.indexOf("/fhir/") + "/fhir/".length()));
      }
    }
  }

  private void take(int number, String focus) {
    if (number == events.size() + 1) {
      events.add(focus);
    } else if (number > events.size()) {
      faults.add("event " + number + " came after " + events.size());
    } else if (events.get(number - 1).equals(focus)) {
      repeats++;
    } else {
      faults.add("event " + number + " was " + events.get(number - 1) + " and then " + focus);
    }
  }

  /** The part of a parameter with this name. */
  static JsonNode part(JsonNode parameter, String name) {
    for (JsonNode part : parameter.path("part")) {
      if (part.path("name").asText().equals(name)) {
        return part;
      }
    }
    return parameter.path(name);
  }

  /** The focus of each event in order, as {@code Type/id}. */
  synchronized List<String> focuses() {
    return events.stream().map(focus -> focus.replaceFirst("/_history/.*", "")).toList();
  }

  synchronized List<String> faults() {
    return List.copyOf(faults);
  }

  synchronized int repeats() {
    return repeats;
  }
}
