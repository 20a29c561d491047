package headroom.server.ops.settings;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** Finds the name of every setting, from the records that the settings are bound to. */
final class SettingNames {
  /** The one setting that belongs to no area. */
  private static final String PUBLIC_URL = "headroom.public-url";

  private SettingNames() {}

  static SortedSet<String> in(ConfigurableListableBeanFactory beans) {
    SortedSet<String> names = new TreeSet<>();
    names.add(PUBLIC_URL);
    // Spring names a scanned settings bean after its prefix, so no other bean's class is loaded.
    Arrays.stream(beans.getBeanDefinitionNames())
        .filter(name -> name.startsWith("headroom."))
        .map(name -> beans.getType(name, false))
        .forEach(
            type -> {
              if (type != null && type.isAnnotationPresent(ConfigurationProperties.class)) {
                add(names, type.getAnnotation(ConfigurationProperties.class).value(), type);
              }
            });
    return names;
  }

  private static void add(SortedSet<String> names, String name, Class<?> type) {
    if (!type.isRecord()) {
      names.add(name);
      return;
    }
    for (RecordComponent part : type.getRecordComponents()) {
      String dashed = part.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
      add(names, name + "." + dashed, part.getType());
    }
  }
}
