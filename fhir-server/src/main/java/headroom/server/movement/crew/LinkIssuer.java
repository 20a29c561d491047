package headroom.server.movement.crew;

import headroom.server.support.Secrets;
import headroom.subscriptions.handlers.transport.CrewLinks;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.springframework.stereotype.Component;

/** Makes crews' links. */
@Component
public final class LinkIssuer {
  /** A crew's longest shift. The link of a longer mission is renewed by its coordinator. */
  private static final Duration LIFETIME = Duration.ofHours(24);

  /** A link, which is shown this once. */
  public record Issued(String url, Instant expires) {}

  private final CrewLinks links;

  LinkIssuer(CrewLinks links) {
    this.links = links;
  }

  /**
   * Replaces the mission's link. Its token is the URL's fragment, which no server or proxy logs.
   */
  public Issued issue(String plan, String mission, String unit, String fhirBase) {
    String token = Secrets.random();
    Instant expires = Instant.now().plus(LIFETIME).truncatedTo(ChronoUnit.SECONDS);
    links.replace(new CrewLinks.Link(plan, mission, unit, expires), Secrets.hash(token));
    return new Issued(fhirBase.replaceFirst("/fhir/?$", "") + "/board/crew.html#" + token, expires);
  }
}
