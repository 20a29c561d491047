package headroom.server.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import org.hl7.fhir.r4.model.Parameters;

/** A websocket client that queues each message, and then how the server closed it. */
final class Socket implements WebSocket.Listener, AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private WebSocket connection;

  /** Connects and binds as the answer of {@code $get-ws-binding-token} says to. */
  static Socket bound(Parameters token) {
    var socket = new Socket();
    socket.connection =
        HTTP.newWebSocketBuilder()
            .buildAsync(
                URI.create(token.getParameterValue("websocket-url").primitiveValue()), socket)
            .join();
    socket
        .connection
        .sendText("bind-with-token: " + token.getParameterValue("token").primitiveValue(), true)
        .join();
    return socket;
  }

  String next() throws InterruptedException {
    String message = messages.poll(30, SECONDS);
    assertThat(message).as("a message").isNotNull();
    return message;
  }

  @Override
  public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    }
    socket.request(1);
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
    messages.add("closed " + status + " " + reason);
    return null;
  }

  @Override
  public void close() {
    connection.abort();
  }
}
