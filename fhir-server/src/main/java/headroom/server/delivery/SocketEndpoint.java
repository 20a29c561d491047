package headroom.server.delivery;

import static java.util.Objects.requireNonNull;

import headroom.subscriptions.delivery.Courier;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import org.springframework.web.socket.CloseStatus;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;

/** Accepts websockets, and the one message that a client sends on them. */
@Component
@EnableWebSocket
final class SocketEndpoint extends TextWebSocketHandler implements WebSocketConfigurer {
  private static final String PATH = "/websocket";
  private static final String ID = "socket";
  private static final Pattern BIND = Pattern.compile("bind-with-token[:\\s]\\s*(\\S+)");

  private final Sockets sockets;
  private final BindingTokens tokens;
  private final Courier courier;

  SocketEndpoint(Sockets sockets, BindingTokens tokens, Courier courier) {
    this.sockets = sockets;
    this.tokens = tokens;
    this.courier = courier;
  }

  /** The endpoint's address, beside the FHIR base. */
  static String url(String fhirBase) {
    return fhirBase.replaceFirst("^http", "ws").replaceFirst("/fhir/?$", PATH);
  }

  @Override
  public void registerWebSocketHandlers(WebSocketHandlerRegistry registry) {
    // Only the token in the message counts, never a cookie, so another site's page gains nothing.
    registry.addHandler(this, PATH).setAllowedOrigins("*");
  }

  @Override
  public void afterConnectionEstablished(WebSocketSession session) {
    session.getAttributes().put(ID, sockets.opened(session));
  }

  @Override
  protected void handleTextMessage(WebSocketSession session, TextMessage message) {
    Matcher bind = BIND.matcher(message.getPayload().strip());
    List<String> subscriptions = bind.matches() ? tokens.subscriptions(bind.group(1)) : List.of();
    if (subscriptions.isEmpty()) {
      sockets.close(
          id(session),
          CloseStatus.POLICY_VIOLATION.withReason(
              "Send 'bind-with-token <token>', with a fresh token from $get-ws-binding-token."));
    } else {
      sockets.bind(id(session), subscriptions);
      courier.wake();
    }
  }

  @Override
  public void afterConnectionClosed(WebSocketSession session, CloseStatus status) {
    sockets.closed(id(session));
  }

  private static UUID id(WebSocketSession session) {
    return (UUID) requireNonNull(session.getAttributes().get(ID));
  }
}
