package headroom.server.storage;

import ca.uhn.fhir.batch2.jobs.config.Batch2JobsConfig;
import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.api.config.JpaStorageSettings;
import ca.uhn.fhir.jpa.api.config.ThreadPoolFactoryConfig;
import ca.uhn.fhir.jpa.batch2.JpaBatch2Config;
import ca.uhn.fhir.jpa.config.HapiJpaConfig;
import ca.uhn.fhir.jpa.config.r4.JpaR4Config;
import ca.uhn.fhir.jpa.config.util.HapiEntityManagerFactoryUtil;
import ca.uhn.fhir.jpa.model.config.PartitionSettings;
import ca.uhn.fhir.jpa.model.config.SubscriptionSettings;
import ca.uhn.fhir.jpa.model.dialect.HapiFhirPostgresDialect;
import ca.uhn.fhir.jpa.model.entity.StorageSettings;
import ca.uhn.fhir.jpa.searchparam.extractor.ISearchParamExtractor;
import ca.uhn.fhir.jpa.searchparam.registry.ISearchParamProvider;
import ca.uhn.fhir.jpa.subscription.channel.config.SubscriptionChannelConfig;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;

/** Wires HAPI's JPA storage to the database. HAPI's own subscriptions and jobs stay off. */
@Configuration(proxyBeanMethods = false)
@Import({
  JpaR4Config.class,
  HapiJpaConfig.class,
  ThreadPoolFactoryConfig.class,
  JpaBatch2Config.class,
  Batch2JobsConfig.class,
  SubscriptionChannelConfig.class
})
class HapiStorage {
  /** Of stored terminology, jobs, record matching and packages. Mapping them slows each start. */
  private static final Pattern UNUSED_ENTITIES =
      Pattern.compile("\\.(Term|Batch2|Bulk|Mdm|HapiFhirEnvers|Npm)[A-Z]");

  @Bean
  static BeanFactoryPostProcessor unusedHapiBeans() {
    return new UnusedHapiBeans();
  }

  @Bean
  JpaStorageSettings storageSettings() {
    var settings = new JpaStorageSettings();
    // A count just written must be seen by the very next search.
    settings.setReuseCachedSearchResultsForMillis(null);
    settings.setSchedulingDisabled(true);
    // Server ids tell nothing of other callers' traffic, and a facility id may be all digits.
    settings.setResourceServerIdStrategy(JpaStorageSettings.IdStrategyEnum.UUID);
    settings.setResourceClientIdStrategy(JpaStorageSettings.ClientIdStrategyEnum.ANY);
    // Otherwise an update adds to the labels of the last version, and an audience could never
    // shrink.
    settings.setTagStorageMode(StorageSettings.TagStorageModeEnum.INLINE);
    settings.setStoreMetaSourceInformation(JpaStorageSettings.StoreMetaSourceInformationEnum.NONE);
    settings.setAutoSupportDefaultSearchParams(false);
    settings.setSuppressStringIndexingInTokens(true);
    settings.setWriteToSearchParamIdentityTable(false);
    settings.setAllowContainsSearches(true);
    settings.setAllowExternalReferences(true);
    settings.setEnforceReferentialIntegrityOnDelete(false);
    return settings;
  }

  @Bean
  SubscriptionSettings subscriptionSettings() {
    return new SubscriptionSettings();
  }

  @Bean
  PartitionSettings partitionSettings() {
    return new PartitionSettings();
  }

  @Bean
  ISearchParamProvider indexedParameters() {
    return new IndexedParameters();
  }

  @Bean
  ISearchParamExtractor indexValues() {
    return new IndexValues();
  }

  @Bean
  LocalContainerEntityManagerFactoryBean entityManagerFactory(
      ConfigurableListableBeanFactory beans,
      FhirContext fhir,
      JpaStorageSettings settings,
      DataSource dataSource) {
    var factory = HapiEntityManagerFactoryUtil.newEntityManagerFactory(beans, fhir, settings);
    factory.setPersistenceUnitName("HAPI_PU");
    factory.setDataSource(dataSource);
    factory.setManagedClassNameFilter(name -> !UNUSED_ENTITIES.matcher(name).find());
    factory.setJpaPropertyMap(
        Map.of(
            "hibernate.dialect",
            HapiFhirPostgresDialect.class.getName(),
            "hibernate.enhancer.enableDirtyTracking",
            "false",
            "hibernate.enhancer.enableLazyInitialization",
            "false",
            "hibernate.hbm2ddl.auto",
            "none",
            "hibernate.integration.envers.enabled",
            "false",
            "hibernate.search.enabled",
            "false",
            "hibernate.query.startup_check",
            "false",
            "hibernate.check_nullability",
            "false",
            // Sorted by table, the index rows of a new resource can go in ahead of the resource.
            "hibernate.order_inserts",
            "false",
            "jakarta.persistence.validation.mode",
            "none"));
    return factory;
  }

  @Bean
  @Primary
  JpaTransactionManager transactionManager(EntityManagerFactory factory) {
    return new JpaTransactionManager(factory);
  }
}
