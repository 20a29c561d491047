package headroom.server.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** A receiver on loopback that records each request and answers as the test tells it to. */
final class Hook implements AutoCloseable {
  static final Answer OK = status(200);
  static final Answer HANG = exchange -> new CountDownLatch(1).await();

  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile Answer answer = OK;
  private HttpServer server;
  private int port;

  interface Answer {
    void give(HttpExchange exchange) throws IOException, InterruptedException;
  }

  record Request(String method, String target, Headers headers, String body) {
    Heard heard() {
      return Heard.of(body);
    }
  }

  Hook() {
    comeUp();
  }

  static Answer status(int status) {
    return exchange -> exchange.sendResponseHeaders(status, -1);
  }

  String url() {
    return "http://127.0.0.1:" + port + "/hook";
  }

  void answer(Answer next) {
    answer = next;
  }

  /** Waits for the next request. */
  Request next() throws InterruptedException {
    Request request = requests.poll(30, SECONDS);
    assertThat(request).as("a request").isNotNull();
    return request;
  }

  /** The requests that have come and have not been looked at. */
  List<Request> sofar() {
    var taken = new ArrayList<Request>();
    requests.drainTo(taken);
    return taken;
  }

  /** The event numbers in {@link #sofar}, with any repeats. */
  List<Long> numbers() {
    return sofar().stream().flatMap(request -> request.heard().numbers().stream()).toList();
  }

  void comeUp() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    port = server.getAddress().getPort();
    server.setExecutor(threads);
    server.createContext("/", this::receive);
    server.start();
  }

  void goDown() {
    server.stop(0);
  }

  @Override
  public void close() {
    goDown();
    threads.shutdownNow();
  }

  private void receive(HttpExchange exchange) throws IOException {
    Answer chosen = answer;
    try (exchange) {
      requests.add(
          new Request(
              exchange.getRequestMethod(),
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders(),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      chosen.give(exchange);
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }
}
