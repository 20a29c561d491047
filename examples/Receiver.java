import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A receiver for topic notifications in JSON. It checks the signature, passes over repeats, points
 * out gaps, and prints each event.
 *
 * <p>Run it with {@code java examples/Receiver.java PORT}. If the subscription has a signing
 * secret, put it in the environment variable {@code SIGNING_SECRET}.
 *
 * <p>It reads the Bundle with patterns only because the JDK has no JSON parser. Use a FHIR library
 * in yours, and keep the last numbers in your database.
 */
public final class Receiver {
  private static final Pattern SUBSCRIPTION = Pattern.compile("/Subscription/([A-Za-z0-9.-]+)\"");
  private static final Pattern TYPE =
      Pattern.compile("\"name\":\"type\",\"valueCode\":\"([a-z-]+)\"");
  private static final Pattern EVENT =
      Pattern.compile(
          "\"event-number\",\"valueString\":\"(\\d+)\"},\\{[^}]*}(?:,\\{\"name\":\"focus\",\"valueReference\":\\{\"reference\":\"([^\"]+)\")?");
  private static final Pattern SIGNATURE = Pattern.compile("t=(\\d{1,12}),v1=([0-9a-f]{64})");

  /** A signature older than this may be a copy that someone is playing back. */
  private static final int FRESH_SECONDS = 300;

  private final String secret = System.getenv("SIGNING_SECRET");
  private final Map<String, Long> lastNumbers = new HashMap<>();

  public static void main(String[] args) throws IOException {
    int port = args.length == 0 ? 9090 : Integer.parseInt(args[0]);
    var server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext("/", new Receiver()::receive);
    server.start();
    System.out.println("listening at http://127.0.0.1:" + server.getAddress().getPort() + "/");
  }

  private void receive(HttpExchange exchange) throws IOException {
    try (exchange) {
      String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      Matcher subscription = SUBSCRIPTION.matcher(body);
      Matcher type = TYPE.matcher(body);
      if (secret != null
          && !isSigned(body, exchange.getRequestHeaders().getFirst("Headroom-Signature"))) {
        exchange.sendResponseHeaders(401, -1);
      } else if (!subscription.find() || !type.find()) {
        exchange.sendResponseHeaders(400, -1);
      } else {
        if (!type.group(1).equals("event-notification")) {
          System.out.println(type.group(1));
        }
        EVENT
            .matcher(body)
            .results()
            .forEach(
                event ->
                    take(subscription.group(1), Long.parseLong(event.group(1)), event.group(2)));
        // Answer only once the events are safe: after a 2xx they are not sent again.
        exchange.sendResponseHeaders(204, -1);
      }
    }
  }

  private void take(String subscription, long number, String focus) {
    long last = lastNumbers.getOrDefault(subscription, 0L);
    if (number <= last) {
      return;
    }
    if (number > last + 1) {
      System.out.println(
          "gap: GET Subscription/"
              + subscription
              + "/$events?eventsSinceNumber="
              + (last + 1)
              + "&eventsUntilNumber="
              + (number - 1));
    }
    System.out.println("event " + number + (focus == null ? "" : " " + focus));
    lastNumbers.put(subscription, number);
  }

  private boolean isSigned(String body, String header) {
    Matcher parts = SIGNATURE.matcher(header == null ? "" : header);
    if (!parts.matches()
        || Math.abs(Instant.now().getEpochSecond() - Long.parseLong(parts.group(1)))
            > FRESH_SECONDS) {
      return false;
    }
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
      return MessageDigest.isEqual(
          mac.doFinal((parts.group(1) + "." + body).getBytes(UTF_8)),
          HexFormat.of().parseHex(parts.group(2)));
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
