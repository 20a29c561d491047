package headroom.server.fhir.rest;

import ca.uhn.fhir.rest.server.HardcodedServerAddressStrategy;
import ca.uhn.fhir.rest.server.IServerAddressStrategy;
import ca.uhn.fhir.rest.server.IncomingRequestAddressStrategy;
import headroom.server.support.Failure;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** The address under which others reach this server. */
@Component
public final class BaseUrl {
  private static final String SETTING = "headroom.public-url";

  private final Environment environment;
  private final @Nullable String configured;

  BaseUrl(Environment environment) {
    this.environment = environment;
    String url = environment.getProperty(SETTING);
    if (url != null && !url.matches("https?://[^/?#\\s]+(/[^?#\\s]*)?")) {
      throw new Failure(
          "The setting " + SETTING + " must be an address such as https://headroom.example.org");
    }
    this.configured = url == null ? null : url.replaceAll("/+$", "");
  }

  /** The configured public address, with no slash at its end. */
  public Optional<String> configured() {
    return Optional.ofNullable(configured);
  }

  /** The public address, or else this node's own; for links that are made outside any request. */
  public String root() {
    return configured()
        .orElseGet(
            () ->
                "http://127.0.0.1:"
                    + environment.getProperty(
                        "local.server.port", environment.getRequiredProperty("server.port")));
  }

  /** The FHIR base under {@link #root()}. */
  public String fhir() {
    return root() + "/fhir";
  }

  IServerAddressStrategy strategy() {
    return configured == null
        ? new IncomingRequestAddressStrategy()
        : new HardcodedServerAddressStrategy(fhir());
  }
}
