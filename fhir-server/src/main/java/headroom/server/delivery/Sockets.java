package headroom.server.delivery;

import headroom.profiles.subscription.Notification;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.delivery.Sender;
import headroom.subscriptions.delivery.Subscriber;
import headroom.subscriptions.delivery.Subscribers;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.stereotype.Component;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;

/** The websockets that are connected to this node, and the channel that sends over them. */
@Component
final class Sockets implements Sender {
  /** Until it binds, a socket is anonymous, and is not left to hold a connection for long. */
  private static final Duration TIME_TO_BIND = Duration.ofSeconds(10);

  private final Map<UUID, Socket> open = new ConcurrentHashMap<>();
  private final Subscribers subscribers;
  private final Transactions transactions;

  Sockets(Subscribers subscribers, Transactions transactions) {
    this.subscribers = subscribers;
    this.transactions = transactions;
  }

  /** A session, and the time from which it must have a subscription in order to stay open. */
  private record Socket(WebSocketSession session, Instant boundBy) {}

  UUID opened(WebSocketSession session) {
    UUID id = UUID.randomUUID();
    open.put(id, new Socket(session, Instant.now().plus(TIME_TO_BIND)));
    return id;
  }

  void bind(UUID socket, List<String> subscriptions) {
    transactions.execute(
        () -> {
          subscribers.lock();
          subscriptions.forEach(id -> subscribers.bind(id, socket));
        });
    open.computeIfPresent(socket, (id, bound) -> new Socket(bound.session(), Instant.MIN));
  }

  void closed(UUID socket) {
    open.remove(socket);
  }

  Collection<UUID> connected() {
    return List.copyOf(open.keySet());
  }

  /** Closes the sockets that would stay silent for ever, which a client could take for calm. */
  void closeUnused() {
    Instant now = Instant.now();
    List<UUID> due =
        open.entrySet().stream()
            .filter(socket -> socket.getValue().boundBy().isBefore(now))
            .map(Map.Entry::getKey)
            .toList();
    if (!due.isEmpty()) {
      Collection<UUID> used = subscribers.socketsInUse();
      due.stream()
          .filter(socket -> !used.contains(socket))
          .forEach(
              socket ->
                  close(
                      socket,
                      CloseStatus.POLICY_VIOLATION.withReason(
                          "No active subscription is bound to this socket.")));
    }
  }

  @Override
  public void send(Subscriber subscriber, Notification notification) throws IOException {
    UUID id = subscriber.socket();
    Socket socket = id == null ? null : open.get(id);
    if (id == null || socket == null) {
      throw new IOException("The websocket has closed.");
    }
    var message =
        new TextMessage(
            notification.topic() != null
                ? Sender.encode(notification.bundle(), subscriber.channel())
                : (notification.type() == Notification.Type.HANDSHAKE ? "bound " : "ping ")
                    + subscriber.id());
    try {
      // Several subscriptions can share a session, which takes one message at a time.
      synchronized (socket.session()) {
        socket.session().sendMessage(message);
      }
    } catch (IOException | IllegalStateException failure) {
      close(id, CloseStatus.SESSION_NOT_RELIABLE);
      throw new IOException("The websocket has closed, or is not being read.", failure);
    }
  }

  /** Tells each client to connect again, to another node if there is one. */
  void closeAll() {
    connected().forEach(socket -> close(socket, CloseStatus.GOING_AWAY));
  }

  /** Forgets the socket first, so that nothing more is sent to it even if closing fails. */
  void close(UUID id, CloseStatus status) {
    Socket socket = open.remove(id);
    try {
      if (socket != null) {
        socket.session().close(status);
      }
    } catch (IOException alreadyBroken) {
      // The container frees a broken connection by itself.
    }
  }
}
