package headroom.benchmarks.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A blocking FHIR client, which takes less of the shared processors than the JDK's newer one. */
public final class Http {
  public static final ObjectMapper JSON = new ObjectMapper();

  private static final Duration TOKEN_REUSE = Duration.ofMinutes(4);
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final String FHIR_JSON = "application/fhir+json";

  /** An answer other than 2xx. */
  public static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int status;

    Refused(int status, String request, String body) {
      super(request + " got " + status + ": " + body);
      this.status = status;
    }

    public int status() {
      return status;
    }
  }

  private final String root;
  private final @Nullable String login;
  private @Nullable String bearer;
  private long renewAt;

  Http(String root, @Nullable String login) {
    this.root = root;
    this.login = login;
  }

  public String get(String path) {
    return send("GET", path, FHIR_JSON, null, bearer());
  }

  public String post(String path, String body) {
    return send("POST", path, FHIR_JSON, body, bearer());
  }

  public String upload(String path, String csv) {
    return send("POST", path, "text/csv", csv, bearer());
  }

  public String put(String path, String body) {
    return send("PUT", path, FHIR_JSON, body, bearer());
  }

  public void delete(String path) {
    send("DELETE", path, FHIR_JSON, null, bearer());
  }

  /** Every match of a search, across its pages. */
  public List<JsonNode> all(String search) {
    List<JsonNode> resources = new ArrayList<>();
    for (String next = search + "&_count=1000&_total=none"; next != null; ) {
      JsonNode page = parse(get(next));
      page.path("entry").forEach(entry -> resources.add(entry.path("resource")));
      next = null;
      for (JsonNode link : page.path("link")) {
        next = link.path("relation").asText().equals("next") ? link.path("url").asText() : next;
      }
    }
    return resources;
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized @Nullable String bearer() {
    if (login != null && (bearer == null || System.nanoTime() - renewAt > 0)) {
      String basic = "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
      bearer =
          "Bearer "
              + parse(
                      send(
                          "POST",
                          root + "/oauth2/token",
                          "application/x-www-form-urlencoded",
                          "grant_type=client_credentials",
                          basic))
                  .path("access_token")
                  .asText();
      renewAt = System.nanoTime() + TOKEN_REUSE.toNanos();
    }
    return bearer;
  }

  private String send(
      String method,
      String path,
      String type,
      @Nullable String body,
      @Nullable String authorization) {
    try {
      var connection =
          (HttpURLConnection)
              URI.create(path.startsWith("http") ? path : root + "/fhir/" + path)
                  .toURL()
                  .openConnection();
      connection.setRequestMethod(method);
      connection.setReadTimeout((int) PATIENCE.toMillis());
      connection.setRequestProperty("Accept", FHIR_JSON + ", application/json");
      // Stock HAPI would otherwise answer a repeated search from a copy up to a minute old.
      connection.setRequestProperty("Cache-Control", "no-cache");
      if (authorization != null) {
        connection.setRequestProperty("Authorization", authorization);
      }
      if (body != null) {
        connection.setRequestProperty("Content-Type", type);
        connection.setDoOutput(true);
        try (OutputStream out = connection.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      int status = connection.getResponseCode();
      try (InputStream in =
          status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
        String answer = in == null ? "" : new String(in.readAllBytes(), UTF_8);
        if (status / 100 != 2) {
          throw new Refused(status, method + " " + path, answer);
        }
        return answer;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
