package headroom.server.cli.demo;

import headroom.server.capacity.intake.CapacityHistory;
import headroom.server.fhir.write.WritePath;
import headroom.server.login.Callers;
import headroom.server.support.Launch;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.PlanStore;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Outside a demo, none of this exists. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty("headroom.demo")
class DemoWiring {

  @Bean
  VisitorWatch visitors() {
    return new VisitorWatch();
  }

  @Bean
  SampleActors cast(Callers callers, WritePath writes, PlanRunner runner) {
    return new SampleActors(callers, writes, runner);
  }

  @Bean
  TrafficThread traffic(
      Launch launch,
      SampleActors cast,
      VisitorWatch visitors,
      PlanStore plans,
      CapacityHistory history,
      Store store) {
    return new TrafficThread(new DemoDay(cast, visitors, plans, history, store), launch.traffic());
  }
}
