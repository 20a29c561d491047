package headroom.server.login.token;

import java.time.Instant;
import java.util.Set;

/** What a verified token says. */
record Bearer(String login, int generation, Set<String> scopes, Instant expires) {}
