package headroom.server.delivery.board;

import headroom.server.login.gate.MapSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * What the board's map needs: Leaflet, from its WebJar, and the operator's tiles if there are any.
 */
@RestController
final class MapRoutes implements WebMvcConfigurer {
  private static final String LEAFLET = "META-INF/maven/org.webjars.npm/leaflet/pom.properties";

  private final MapSettings settings;

  MapRoutes(MapSettings settings) {
    this.settings = settings;
  }

  @GetMapping(path = "/live/map", produces = "application/json")
  MapSettings tiles() {
    return settings;
  }

  @Override
  public void addResourceHandlers(ResourceHandlerRegistry registry) {
    try {
      String version = PropertiesLoaderUtils.loadAllProperties(LEAFLET).getProperty("version");
      registry
          .addResourceHandler("/board/leaflet/**")
          .addResourceLocations(
              "classpath:/META-INF/resources/webjars/leaflet/" + version + "/dist/");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
