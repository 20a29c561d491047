package headroom.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Resource;

/**
 * Calls a server over HTTP. A path is relative to the FHIR base unless it starts with / or http.
 */
public record Client(String root, Map<String, String> headers) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String FHIR_JSON = "application/fhir+json";

  /** Gets a token as a client of the server would. */
  public static Client signedIn(String root, String id, String secret) {
    var anonymous = new Client(root, Map.of());
    String endpoint =
        anonymous
            .get(".well-known/smart-configuration")
            .ok()
            .json()
            .path("token_endpoint")
            .asText();
    String basic = Base64.getEncoder().encodeToString((id + ":" + secret).getBytes(UTF_8));
    String token =
        anonymous
            .with("Authorization", "Basic " + basic)
            .send(
                "POST",
                endpoint,
                "application/x-www-form-urlencoded",
                "grant_type=client_credentials")
            .ok()
            .json()
            .path("access_token")
            .asText();
    return anonymous.with("Authorization", "Bearer " + token);
  }

  /** The same client with one more header on every request. */
  public Client with(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Client(root, more);
  }

  public Reply get(String path) {
    return send("GET", path, null, new byte[0]);
  }

  public <T extends Resource> T read(Class<T> type, String id) {
    return get(type.getSimpleName() + "/" + id).ok().resource(type);
  }

  public <T extends Resource> List<T> search(Class<T> type, String query) {
    return get(type.getSimpleName() + "?" + query).entries(type);
  }

  public Reply post(String path, Resource resource) {
    return post(path, json(resource));
  }

  public Reply post(String path, String json) {
    return send("POST", path, FHIR_JSON, json);
  }

  public Reply put(String path, Resource resource) {
    return put(path, json(resource));
  }

  public Reply put(String path, String json) {
    return send("PUT", path, FHIR_JSON, json);
  }

  public Reply patch(String path, String jsonPatch) {
    return send("PATCH", path, "application/json-patch+json", jsonPatch);
  }

  public Reply delete(String path) {
    return send("DELETE", path, null, new byte[0]);
  }

  public Reply send(String method, String path, String contentType, String body) {
    return send(method, path, contentType, body.getBytes(UTF_8));
  }

  public Reply send(String method, String path, String contentType, byte[] body) {
    String url =
        path.startsWith("http")
            ? path
            : path.startsWith("/")
                ? root + path
                : root + "/fhir" + (path.isEmpty() ? "" : "/" + path);
    var request =
        HttpRequest.newBuilder(URI.create(url.replace("|", "%7C").replace(" ", "%20")))
            .timeout(Duration.ofSeconds(90))
            .method(
                method,
                body.length == 0
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofByteArray(body));
    if (contentType != null) {
      request.header("Content-Type", contentType);
    }
    headers.forEach(request::setHeader);
    try {
      HttpResponse<String> response =
          HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
      return new Reply(response.statusCode(), response.headers(), response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  public static String json(Resource resource) {
    return FhirContext.forR4Cached().newJsonParser().encodeResourceToString(resource);
  }
}
