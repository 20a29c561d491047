package headroom.server.cli;

import headroom.server.storage.StoredTypes;
import headroom.server.storage.database.Database;
import headroom.server.support.Failure;
import headroom.server.support.Launch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.web.context.WebServerApplicationContext;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** One running server, with its database. */
public final class ServerNode implements AutoCloseable {
  private final Database database;
  private final ConfigurableApplicationContext context;

  private ServerNode(Database database, ConfigurableApplicationContext context) {
    this.database = database;
    this.context = context;
  }

  /**
   * Starts a server and returns when it is ready.
   *
   * @throws Failure when the port, the folder, the database, a setting or a plan cannot be used
   */
  public static ServerNode start(Launch launch) {
    requireFreePort(launch);
    Database database = Database.open(launch.dataDir(), launch.databaseUrl());
    try {
      database.claim(launch.demo());
      var application = new SpringApplication(Wiring.class);
      // Closed by close(), before the database is; a hook of Spring's own would race with that.
      application.setRegisterShutdownHook(false);
      application.addInitializers(
          context -> {
            // No sooner: until now Spring was setting up the log, which no other thread may use
            // meanwhile.
            StoredTypes.preload();
            keepProbesOnHost(context.getEnvironment(), launch);
            context.getBeanFactory().registerSingleton("launch", launch);
            context.getBeanFactory().registerSingleton("database", database);
          });
      return new ServerNode(database, application.run(arguments(launch)));
    } catch (RuntimeException e) {
      database.close();
      throw explained(e, launch);
    }
  }

  /** Given a port of their own, the probes would otherwise listen on every interface. */
  private static void keepProbesOnHost(ConfigurableEnvironment settings, Launch launch) {
    if (ManagementPortType.get(settings) == ManagementPortType.DIFFERENT) {
      settings
          .getPropertySources()
          .addLast(
              new MapPropertySource("probes", Map.of("management.server.address", launch.host())));
    }
  }

  /** Tomcat binds last of all. Trying first tells the user in a moment. */
  private static void requireFreePort(Launch launch) {
    try (var probe = new ServerSocket()) {
      probe.bind(new InetSocketAddress(InetAddress.getByName(launch.host()), launch.port()));
    } catch (IOException e) {
      throw cannotListen(launch, e);
    }
  }

  private static Failure cannotListen(Launch launch, Throwable cause) {
    return new Failure(
        "Cannot listen on port %d of %s (%s); stop what is using it, or pass another --port."
            .formatted(launch.port(), launch.host(), cause.getMessage()),
        cause);
  }

  private static String[] arguments(Launch launch) {
    Map<String, String> settings = new LinkedHashMap<>(launch.settings());
    settings.put("headroom.demo", Boolean.toString(launch.demo()));
    settings.put("server.address", launch.host());
    settings.put("server.port", Integer.toString(launch.port()));
    // Named outright, so that an application.yaml in the working folder is not picked up.
    settings.put(
        "spring.config.location",
        "classpath:/application.yaml"
            + (launch.config() == null
                ? ""
                : ",file:" + launch.config().toAbsolutePath() + "[.yaml]"));
    return settings.entrySet().stream()
        .map(setting -> "--" + setting.getKey() + "=" + setting.getValue())
        .toArray(String[]::new);
  }

  private static RuntimeException explained(RuntimeException failure, Launch launch) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      if (cause instanceof Failure known) {
        return known;
      } else if (cause instanceof PortInUseException) {
        return cannotListen(launch, cause);
      } else if (cause instanceof BindException setting) {
        return new Failure(
            "The setting " + setting.getName() + " is wrong: " + problem(setting), cause);
      } else if (cause instanceof MarkedYAMLException yaml) {
        return new Failure(
            launch.config()
                + ", line "
                + (yaml.getProblemMark().getLine() + 1)
                + ": "
                + yaml.getProblem(),
            cause);
      }
    }
    return failure;
  }

  private static String problem(BindException setting) {
    Object[] choices = setting.getTarget().getType().toClass().getEnumConstants();
    return choices != null
        ? "use one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT)
        : String.valueOf(ExceptionUtils.getRootCause(setting).getMessage());
  }

  public int port() {
    return ((WebServerApplicationContext) context).getWebServer().getPort();
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  /** Finishes the requests in flight, then stops the server and its database. */
  @Override
  public void close() {
    try (database) {
      context.close();
    }
  }
}
