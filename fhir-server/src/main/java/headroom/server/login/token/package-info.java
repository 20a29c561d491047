/** SMART Backend Services: discovery, the token endpoint, and the checking of bearer tokens. */
@NullMarked
package headroom.server.login.token;

import org.jspecify.annotations.NullMarked;
