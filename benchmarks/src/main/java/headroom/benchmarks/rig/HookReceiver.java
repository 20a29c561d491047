package headroom.benchmarks.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A rest-hook endpoint on loopback that can be taken away and brought back. */
public final class HookReceiver implements AutoCloseable {
  /** Lets a few hundred subscriptions connect at once. */
  private static final int BACKLOG = 1024;

  private final int port = Server.freePort();
  private final BiConsumer<String, String> onBody;
  private @Nullable HttpServer server;

  /** Starts a receiver that passes on each request's path and body, one at a time. */
  public HookReceiver(BiConsumer<String, String> onBody) throws IOException {
    this.onBody = onBody;
    open();
  }

  public String url(String name) {
    return "http://127.0.0.1:" + port + "/" + name;
  }

  public void open() throws IOException {
    HttpServer opened =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), BACKLOG);
    opened.createContext(
        "/",
        exchange -> {
          try (exchange) {
            onBody.accept(
                exchange.getRequestURI().getPath().substring(1),
                new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            exchange.sendResponseHeaders(204, -1);
          }
        });
    opened.start();
    server = opened;
  }

  @Override
  public void close() {
    if (server != null) {
      server.stop(0);
      server = null;
    }
  }
}
