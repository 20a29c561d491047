package headroom.server.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** A push service on loopback with one device, whose messages it decrypts as RFC 8291 says. */
public final class PushService implements AutoCloseable {
  /** The length of an uncompressed P-256 point, with which a key's X.509 form ends. */
  private static final int POINT = 65;

  /** One request to the service. */
  public record Push(Headers headers, String message) {}

  final BlockingQueue<Push> pushes = new LinkedBlockingQueue<>();

  /** The statuses of the next answers; 201 after them. */
  final Queue<Integer> answers = new ConcurrentLinkedQueue<>();

  private final byte[] secret = "sixteen byte key".getBytes(UTF_8);
  private final KeyPair device;
  private final HttpServer http;

  public PushService() throws IOException, GeneralSecurityException {
    var generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    device = generator.generateKeyPair();
    http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext(
        "/",
        exchange -> {
          try (exchange) {
            pushes.add(
                new Push(
                    exchange.getRequestHeaders(),
                    decrypt(exchange.getRequestBody().readAllBytes())));
            exchange.sendResponseHeaders(Objects.requireNonNullElse(answers.poll(), 201), -1);
          } catch (GeneralSecurityException unreadable) {
            throw new IOException(unreadable);
          }
        });
    http.start();
  }

  /** What a browser's PushSubscription gives as JSON. */
  public String subscription() {
    var base64 = Base64.getUrlEncoder().withoutPadding();
    return "{\"endpoint\": \"http://127.0.0.1:%d/device\", \"expirationTime\": null, \"keys\": {\"p256dh\": \"%s\", \"auth\": \"%s\"}}"
        .formatted(
            http.getAddress().getPort(),
            base64.encodeToString(point()),
            base64.encodeToString(secret));
  }

  public Push next() throws InterruptedException {
    return Objects.requireNonNull(pushes.poll(20, TimeUnit.SECONDS), "No push came");
  }

  /** The key that an uncompressed point stands for. */
  ECPublicKey key(byte[] point) throws GeneralSecurityException {
    byte[] own = device.getPublic().getEncoded();
    return (ECPublicKey)
        KeyFactory.getInstance("EC")
            .generatePublic(
                new X509EncodedKeySpec(
                    Bytes.concat(Arrays.copyOf(own, own.length - POINT), point)));
  }

  private byte[] point() {
    byte[] own = device.getPublic().getEncoded();
    return Arrays.copyOfRange(own, own.length - POINT, own.length);
  }

  /** The body is 16 bytes of salt, 5 of lengths, the sender's point, and the text. */
  private String decrypt(byte[] body) throws GeneralSecurityException {
    byte[] salt = Arrays.copyOf(body, 16);
    byte[] sender = Arrays.copyOfRange(body, 21, 21 + POINT);
    var agreement = KeyAgreement.getInstance("ECDH");
    agreement.init(device.getPrivate());
    agreement.doPhase(key(sender), true);
    byte[] material =
        hkdf(
            secret,
            agreement.generateSecret(),
            Bytes.concat("WebPush: info\0".getBytes(UTF_8), point(), sender),
            32);
    var cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        Cipher.DECRYPT_MODE,
        new SecretKeySpec(
            hkdf(salt, material, "Content-Encoding: aes128gcm\0".getBytes(UTF_8), 16), "AES"),
        new GCMParameterSpec(
            128, hkdf(salt, material, "Content-Encoding: nonce\0".getBytes(UTF_8), 12)));
    String padded = new String(cipher.doFinal(body, 21 + POINT, body.length - 21 - POINT), UTF_8);
    return padded.substring(0, padded.lastIndexOf(2));
  }

  private static byte[] hkdf(byte[] salt, byte[] material, byte[] info, int length)
      throws GeneralSecurityException {
    return Arrays.copyOf(hmac(hmac(salt, material), Bytes.concat(info, new byte[] {1})), length);
  }

  private static byte[] hmac(byte[] key, byte[] data) throws GeneralSecurityException {
    var mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key, "HmacSHA256"));
    return mac.doFinal(data);
  }

  @Override
  public void close() {
    http.stop(0);
  }
}
