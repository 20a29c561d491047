package headroom.server.ops.settings;

import static java.util.Comparator.comparingInt;

import headroom.server.support.Failure;
import java.util.Collection;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.stereotype.Component;
import org.springframework.util.PlaceholderResolutionException;

/** Stops the start at a setting that nothing reads: a misspelt one would silently not apply. */
@Component
final class SettingsCheck implements BeanFactoryPostProcessor {
  /** Spring Boot's own settings, which pass unchecked. */
  private static final Set<String> SPRINGS = Set.of("server", "spring", "management", "logging");

  /** Set by the command, and by nobody else. */
  private static final String DEMO = "headroom.demo";

  /** A slip of the hand changes a letter or two. */
  private static final int SLIPS = 2;

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    Collection<String> known = SettingNames.in(beans);
    var settings = beans.getBean(ConfigurableEnvironment.class);
    settings.getPropertySources().forEach(source -> check(source, known));
    known.forEach(name -> requireVariables(settings, name));
    TlsFiles.check(settings);
  }

  /** Boot would leave the name of a variable that is not set in place, as a password perhaps. */
  static void requireVariables(Environment settings, String name) {
    try {
      settings.getProperty(name);
    } catch (PlaceholderResolutionException unset) {
      throw new Failure(
          "The setting "
              + name
              + " refers to the variable "
              + unset.getPlaceholder()
              + ", which is not set.");
    }
  }

  static void check(PropertySource<?> source, Collection<String> known) {
    if (source instanceof EnumerablePropertySource<?> listed) {
      for (String name : listed.getPropertyNames()) {
        if (source instanceof SystemEnvironmentPropertySource) {
          checkVariable(name, known);
        } else if (source instanceof CommandLinePropertySource
            || source instanceof OriginTrackedMapPropertySource) {
          checkSetting(name, Objects.toString(source.getProperty(name), ""), known);
        }
      }
    }
  }

  private static void checkSetting(String name, String value, Collection<String> known) {
    var given = ConfigurationPropertyName.adapt(name.replaceFirst("\\[\\d+]$", ""), '.');
    boolean understood =
        name.equals(DEMO)
            || SPRINGS.contains(name.split("\\.", 2)[0])
            || known.stream()
                .map(ConfigurationPropertyName::of)
                // A heading whose settings are all commented out arrives as an empty value.
                .anyMatch(one -> given.equals(one) || (value.isEmpty() && given.isAncestorOf(one)));
    if (!understood) {
      throw unknown(name, meant(name, known).or(() -> meant("headroom." + name, known)));
    }
  }

  /**
   * Scripts and Kubernetes make variables such as HEADROOM_URL and HEADROOM_PORT, so only one that
   * is in an area of the settings, or nearly spells one, counts as a mistake.
   */
  private static void checkVariable(String name, Collection<String> known) {
    String given = name.toUpperCase(Locale.ROOT).replaceFirst("_\\d+_?$", "");
    if (!given.startsWith("HEADROOM_")
        || known.stream()
            .anyMatch(
                one ->
                    given.equals(variable(one)) || given.equals(variable(one.replace("-", ""))))) {
      return;
    }
    Optional<String> meant = meant(given, known).map(SettingsCheck::variable);
    boolean inArea =
        known.stream()
            .filter(one -> one.indexOf('.') != one.lastIndexOf('.'))
            .anyMatch(
                one -> given.startsWith(variable(one.substring(0, one.lastIndexOf('.') + 1))));
    if (inArea || meant.isPresent()) {
      throw unknown(name, meant);
    }
  }

  private static String variable(String setting) {
    return setting.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
  }

  private static Optional<String> meant(String name, Collection<String> known) {
    ToIntFunction<String> distance =
        one -> LevenshteinDistance.getDefaultInstance().apply(letters(name), letters(one));
    return known.stream()
        .filter(one -> distance.applyAsInt(one) <= SLIPS)
        .min(comparingInt(distance));
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
  }

  private static Failure unknown(String name, Optional<String> meant) {
    return new Failure(
        "There is no setting %s; %s"
            .formatted(
                name,
                meant
                    .map(one -> "did you mean " + one + "?")
                    .orElse("docs/configuration.md lists them all.")));
  }
}
