package headroom.server.fhir.rest;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.parser.StrictErrorHandler;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.server.IResourceProvider;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.provider.ServerCapabilityStatementProvider;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import headroom.server.access.OperationGuard;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.write.WritePath;
import headroom.server.storage.StoredTypes;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Serves HAPI's REST layer at {@code /fhir}, with every provider and interceptor of Headroom's. */
@Configuration(proxyBeanMethods = false)
class FhirEndpoint {
  @Bean
  RestfulServer restfulServer(
      FhirContext fhir,
      ApplicationContext beans,
      Reads reads,
      WritePath writes,
      BaseUrl baseUrl,
      OperationGuard guard,
      ISearchParamRegistry parameters) {
    // A misspelt element would otherwise be dropped, and its figure with it.
    fhir.setParserErrorHandler(new StrictErrorHandler());
    fhir.getParserOptions().setOverrideResourceIdWithBundleEntryFullUrl(false);
    // A report links to the very version of the original that it was read from.
    fhir.getParserOptions().setStripVersionsFromReferences(false);
    fhir.getParserOptions().setAutoContainReferenceTargetsWithNoId(false);
    var server = new RoutingServer(fhir, guard);
    server.setServerName("Headroom");
    server.setServerVersion(
        Objects.toString(FhirEndpoint.class.getPackage().getImplementationVersion(), "unpackaged"));
    server.setImplementationDescription("Headroom");
    server.setDefaultResponseEncoding(EncodingEnum.JSON);
    server.setServerAddressStrategy(baseUrl.strategy());
    server.setServerConformanceProvider(
        new ServerCapabilityStatementProvider(server, parameters, null));
    for (Class<? extends Resource> type : StoredTypes.all()) {
      server.registerProvider(new ReadProvider(type, reads));
      if (writes.accepts(type)) {
        server.registerProvider(new WriteProvider(type, writes));
      }
      if (writes.deletes(type)) {
        server.registerProvider(new DeleteProvider(type, writes));
      }
    }
    ours(beans, FhirProvider.class, IResourceProvider.class).forEach(server::registerProvider);
    Arrays.stream(beans.getBeanNamesForAnnotation(Interceptor.class))
        .filter(name -> isOurs(beans, name))
        .map(beans::getBean)
        .forEach(server::registerInterceptor);
    return server;
  }

  private static Stream<Object> ours(ApplicationContext beans, Class<?>... types) {
    return Arrays.stream(types)
        .flatMap(type -> Arrays.stream(beans.getBeanNamesForType(type, true, false)))
        .distinct()
        .filter(name -> isOurs(beans, name))
        .map(beans::getBean);
  }

  private static boolean isOurs(ApplicationContext beans, String name) {
    Class<?> type = beans.getType(name, false);
    return type != null && type.getName().startsWith("headroom.");
  }

  @Bean
  ServletRegistrationBean<RestfulServer> fhirServlet(RestfulServer server) {
    var registration = new ServletRegistrationBean<>(server, "/fhir/*");
    registration.setLoadOnStartup(1);
    return registration;
  }
}
