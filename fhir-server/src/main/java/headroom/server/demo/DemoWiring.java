package headroom.server.demo;

import headroom.server.Launch;
import headroom.server.capacity.History;
import headroom.server.login.Callers;
import headroom.server.write.WritePath;
import headroom.subscriptions.Store;
import headroom.subscriptions.plan.PlanRunner;
import headroom.subscriptions.plan.PlanStore;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Outside a demo, none of this exists. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty("headroom.demo")
class DemoWiring {

  @Bean
  Visitors visitors() {
    return new Visitors();
  }

  @Bean
  Cast cast(Callers callers, WritePath writes, PlanRunner runner) {
    return new Cast(callers, writes, runner);
  }

  @Bean
  Traffic traffic(
      Launch launch, Cast cast, Visitors visitors, PlanStore plans, History history, Store store) {
    return new Traffic(new Simulation(cast, visitors, plans, history, store), launch.traffic());
  }
}
