package headroom.server.storage;

import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;

/**
 * Keeps HAPI from building what Headroom never calls: the DAOs of other resource types go, and
 * every other bean of HAPI's is made only when something needs it.
 */
final class UnusedHapiBeans implements BeanFactoryPostProcessor {
  private static final Pattern PER_TYPE = Pattern.compile("my(\\w+?)(Dao|Rp)R4");

  /** HAPI's own services ask for these DAOs, although nothing is stored in them. */
  private static final Set<String> NEEDED_BY_HAPI =
      Set.of(
          "System",
          "SearchParameter",
          "CodeSystem",
          "ValueSet",
          "ConceptMap",
          "StructureDefinition",
          "Patient");

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    // Its place is taken by IndexedParameters.
    ((BeanDefinitionRegistry) beans).removeBeanDefinition("searchParamProvider");
    for (String name : beans.getBeanDefinitionNames()) {
      Matcher perType = PER_TYPE.matcher(name);
      if (perType.matches() && (perType.group(2).equals("Rp") || !isNeeded(perType.group(1)))) {
        ((BeanDefinitionRegistry) beans).removeBeanDefinition(name);
      } else if (isHapis(beans.getBeanDefinition(name))) {
        beans.getBeanDefinition(name).setLazyInit(true);
      }
    }
  }

  private static boolean isNeeded(String type) {
    return NEEDED_BY_HAPI.contains(type) || StoredTypes.named(type).isPresent();
  }

  private static boolean isHapis(BeanDefinition definition) {
    String origin =
        definition instanceof AnnotatedBeanDefinition annotated
            ? annotated.getMetadata().getClassName()
            : Objects.toString(definition.getResourceDescription(), "");
    return origin.startsWith("ca.uhn.");
  }
}
