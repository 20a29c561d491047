package headroom.subscriptions.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.Notification;
import headroom.profiles.subscription.PayloadContent;
import headroom.subscriptions.events.WorkerLoop;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;
import org.hl7.fhir.r4.model.Resource;

/** Sends notifications over HTTP. The answer's status is all that counts, and all that is kept. */
public final class RestHook implements Sender, AutoCloseable {
  /** Bounds what an answer's head can make the server hold: 100 lines of 8 KB. */
  private static final Http1Config ANSWER_LIMITS =
      Http1Config.custom().setMaxHeaderCount(100).setMaxLineLength(8192).build();

  /** A body is read only so that the connection can be used again; one past these limits is cut. */
  private static final int BODY_BYTES = 32_768;

  private static final Duration BODY_WAIT = Duration.ofMillis(100);

  /**
   * Shorter than the minute after which load balancers tend to drop idle connections unannounced.
   */
  private static final TimeValue IDLE = TimeValue.ofSeconds(30);

  private final ScheduledThreadPoolExecutor deadlines =
      new ScheduledThreadPoolExecutor(1, WorkerLoop.daemons("delivery-deadlines"));
  private final CloseableHttpClient client;

  public RestHook() {
    deadlines.setRemoveOnCancelPolicy(true);
    // A subscription has one request open at most. A smaller pool would let hung ones block others.
    var connections =
        PoolingHttpClientConnectionManagerBuilder.create()
            .useSystemProperties()
            .setMaxConnTotal(Integer.MAX_VALUE)
            .setMaxConnPerRoute(Integer.MAX_VALUE)
            .setDefaultConnectionConfig(
                ConnectionConfig.custom().setSocketTimeout(Timeout.DISABLED).build())
            .setConnectionFactory(
                ManagedHttpClientConnectionFactory.builder().http1Config(ANSWER_LIMITS).build())
            .build();
    client =
        HttpClients.custom()
            .useSystemProperties()
            .setConnectionManager(connections)
            .setDefaultRequestConfig(
                RequestConfig.custom()
                    .setProtocolUpgradeEnabled(false)
                    .setAuthenticationEnabled(false)
                    .build())
            .evictIdleConnections(IDLE)
            .disableRedirectHandling()
            .disableAutomaticRetries()
            .disableContentCompression()
            .disableCookieManagement()
            .setUserAgent("Headroom")
            .build();
  }

  @Override
  public void send(Subscriber subscriber, Notification notification) throws IOException {
    Channel channel = subscriber.channel();
    URI endpoint = requireNonNull(channel.endpoint());
    if (notification.topic() != null) {
      deliver(
          new Message(
              "POST",
              endpoint,
              Sender.encode(notification.bundle(), channel),
              channel,
              notification));
      return;
    }
    Resource focus = notification.events().get(0).focus();
    if (focus != null) {
      deliver(
          channel.content() == PayloadContent.EMPTY
              ? new Message("POST", endpoint, "", channel, notification)
              : new Message(
                  "PUT",
                  below(endpoint, focus),
                  Sender.encode(focus, channel),
                  channel,
                  notification));
    }
  }

  @Override
  public void close() {
    deadlines.shutdownNow();
    client.close(CloseMode.IMMEDIATE);
  }

  /** R4 takes the endpoint of classic criteria for a FHIR base, and updates the resource there. */
  private static URI below(URI base, Resource resource) {
    String path =
        base.getRawPath().replaceFirst("/?$", "/")
            + resource.fhirType()
            + "/"
            + resource.getIdPart();
    return URI.create(
        base.getScheme()
            + "://"
            + base.getRawAuthority()
            + path
            + (base.getRawQuery() == null ? "" : "?" + base.getRawQuery()));
  }

  private void deliver(Message message) throws IOException {
    int status;
    try {
      status = exchange(message);
    } catch (ConnectException refused) {
      throw new IOException("Could not connect to the receiver.", refused);
    } catch (NoHttpResponseException | SocketException stale) {
      if (deadlines.isShutdown()) {
        throw stale;
      }
      // The receiver may have closed a kept connection just as it was used again.
      status = exchange(message);
    }
    if (status / 100 != 2) {
      throw new IOException(
          "The receiver answered HTTP "
              + status
              + (status / 100 == 3 ? ", and redirects are not followed." : "."));
    }
  }

  private int exchange(Message message) throws IOException {
    HttpUriRequestBase request = message.request();
    Duration timeout = message.channel().timeout();
    Future<?> deadline = deadlines.schedule(request::cancel, timeout.toMillis(), MILLISECONDS);
    try {
      ClassicHttpResponse response = client.executeOpen(null, request, null);
      discardBody(request, response);
      return response.getCode();
    } catch (IOException | IllegalStateException failure) {
      if (request.isCancelled()) {
        throw new IOException(
            "The receiver did not answer within " + timeout.toSeconds() + " s.", failure);
      }
      throw failure;
    } finally {
      deadline.cancel(false);
    }
  }

  private void discardBody(HttpUriRequestBase request, ClassicHttpResponse response) {
    Future<?> deadline = deadlines.schedule(request::cancel, BODY_WAIT.toMillis(), MILLISECONDS);
    try (response) {
      HttpEntity body = response.getEntity();
      if (body != null && body.getContent().readNBytes(BODY_BYTES).length == BODY_BYTES) {
        request.cancel();
      }
    } catch (IOException brokenBody) {
      request.cancel();
    } finally {
      deadline.cancel(false);
    }
  }

  private record Message(
      String method, URI url, String body, Channel channel, Notification notification) {
    HttpUriRequestBase request() {
      var request = new HttpUriRequestBase(method, url);
      byte[] bytes = body.getBytes(UTF_8);
      request.setEntity(new ByteArrayEntity(bytes, null));
      channel.headers().forEach(header -> request.addHeader(header.name(), header.value()));
      if (bytes.length > 0 && !request.containsHeader(HttpHeaders.CONTENT_TYPE)) {
        request.addHeader(HttpHeaders.CONTENT_TYPE, channel.payload());
      }
      if (notification.topic() == null) {
        request.addHeader("Headroom-Event-Number", notification.count());
      }
      if (channel.secret() != null) {
        request.addHeader(Signature.HEADER, Signature.of(channel.secret(), Instant.now(), bytes));
      }
      return request;
    }
  }
}
