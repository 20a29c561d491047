package headroom.server.storage;

import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.data.repository.Repository;

/**
 * Keeps HAPI from building what Headroom never calls, which is most of a stock server's start. The
 * DAOs of other resource types go, and every other bean of HAPI's is made only when it is needed.
 */
final class UnusedHapiBeans implements BeanFactoryPostProcessor {
  private static final Pattern PER_TYPE = Pattern.compile("my(\\w+?)(Dao|Rp)R4");

  /** HAPI's own services ask for these DAOs, although nothing is stored in them. */
  private static final Set<String> NEEDED_BY_HAPI = Set.of("System", "SearchParameter");

  private static final Set<String> DROPPED =
      Set.of(
          "searchParamProvider", // replaced by IndexedParameters
          "searchParamExtractor", // replaced by IndexValues
          "fullTextSearchSvc", // needs Lucene or Elasticsearch
          "batch2JobRegisterer", // would build every one of HAPI's batch jobs
          "partitionedIdModeVerificationSvc"); // checks a schema that Flyway has made and checked

  /** Services that every DAO refers to, but that only HAPI's jobs and terminology storage call. */
  private static final Pattern IDLE_SERVICES =
      Pattern.compile("ca\\.uhn\\.fhir\\.(batch2|jpa\\.term)\\..*");

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory factory) {
    var beans = (DefaultListableBeanFactory) factory;
    for (String name : beans.getBeanDefinitionNames()) {
      if (isUnused(name)) {
        beans.removeBeanDefinition(name);
      } else if (isHapis(beans.getBeanDefinition(name))) {
        beans.getBeanDefinition(name).setLazyInit(true);
      }
    }
    beans.setAutowireCandidateResolver(
        new ContextAnnotationAutowireCandidateResolver() {
          @Override
          protected boolean isLazy(DependencyDescriptor dependency) {
            return super.isLazy(dependency)
                || (dependency.isRequired() && canWait(dependency.getDependencyType()));
          }
        });
  }

  private static boolean isUnused(String bean) {
    Matcher perType = PER_TYPE.matcher(bean);
    if (!perType.matches()) {
      return DROPPED.contains(bean);
    }
    String type = perType.group(1);
    return perType.group(2).equals("Rp")
        || !(NEEDED_BY_HAPI.contains(type) || StoredTypes.named(type).isPresent());
  }

  private static boolean isHapis(BeanDefinition definition) {
    String origin =
        definition instanceof AnnotatedBeanDefinition annotated
            ? annotated.getMetadata().getClassName()
            : Objects.toString(definition.getResourceDescription(), "");
    return origin.startsWith("ca.uhn.");
  }

  /** A repository parses all of its queries when it is made, and HAPI has some sixty. */
  private static boolean canWait(Class<?> type) {
    return type.isInterface()
        && (Repository.class.isAssignableFrom(type)
            || IDLE_SERVICES.matcher(type.getName()).matches());
  }
}
