package headroom.server.login.token;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import com.fasterxml.jackson.databind.ObjectMapper;
import headroom.server.access.Scopes;
import headroom.server.fhir.rest.BaseUrl;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Serves SMART's discovery document, whose path lies inside the FHIR endpoint's. */
@Component
@Interceptor
public final class Discovery {
  public static final String PATH = "/fhir/.well-known/smart-configuration";

  private final BaseUrl baseUrl;
  private final ObjectMapper json = new ObjectMapper();

  Discovery(BaseUrl baseUrl) {
    this.baseUrl = baseUrl;
  }

  /** The public address if one is set, or else the one that the request came to. */
  public String root(HttpServletRequest request) {
    return baseUrl
        .configured()
        .orElseGet(() -> ServletUriComponentsBuilder.fromContextPath(request).toUriString());
  }

  @Hook(Pointcut.SERVER_INCOMING_REQUEST_PRE_PROCESSED)
  public boolean serve(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!request.getRequestURI().equals(PATH)) {
      return true;
    }
    response.setContentType(MediaType.APPLICATION_JSON_VALUE);
    json.writeValue(
        response.getOutputStream(),
        new TreeMap<>(
            Map.of(
                "token_endpoint", root(request) + TokenEndpoint.PATH,
                "grant_types_supported", List.of("client_credentials"),
                "token_endpoint_auth_methods_supported",
                    List.of("private_key_jwt", "client_secret_basic", "client_secret_post"),
                "token_endpoint_auth_signing_alg_values_supported", List.of("RS384", "ES384"),
                "scopes_supported",
                    List.of(
                        Scopes.ALL, "system/*.rs", "system/*.read", "system/*.write", "system/*.*"),
                "code_challenge_methods_supported", List.of("S256"),
                "capabilities",
                    List.of(
                        "client-confidential-asymmetric",
                        "client-confidential-symmetric",
                        "permission-v1",
                        "permission-v2"))));
    return false;
  }
}
