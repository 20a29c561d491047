package headroom.server.login.gate;

import headroom.server.login.token.Discovery;
import headroom.server.login.token.TokenEndpoint;
import java.util.regex.Pattern;

/** The paths that answer without a login. Every other path needs one. */
final class OpenPaths {
  private static final Pattern TO_READ =
      Pattern.compile(
          String.join(
              "|",
              "/fhir/metadata",
              Pattern.quote(Discovery.PATH),
              TokenEndpoint.AUTHORIZE_PATH,
              "/fhir/api-docs",
              "/fhir/swagger-ui(/.*)?",
              "/actuator/health(/liveness|/readiness)?",
              // The board's own files, which hold no data.
              "/|/board(/.*)?|/[\\w-]+\\.(html|ico|svg|png|js|css|txt|webmanifest)",
              // Bound by a token in its first message.
              "/websocket"));

  /** These check credentials of their own. */
  private static final Pattern TO_ANY_METHOD =
      Pattern.compile(TokenEndpoint.PATH + "|/session(/.*)?|/crew/.*");

  /** Nothing that a router could read as another path than the patterns above do. */
  private static final Pattern PLAIN = Pattern.compile("(?!.*(\\.\\.|//))[\\w./~-]*");

  private OpenPaths() {}

  static boolean contain(String method, String path) {
    boolean reads = method.equals("GET") || method.equals("HEAD");
    return ((reads && TO_READ.matcher(path).matches()) || TO_ANY_METHOD.matcher(path).matches())
        && PLAIN.matcher(path).matches();
  }
}
