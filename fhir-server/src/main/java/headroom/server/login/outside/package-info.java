/** An outside OpenID Connect issuer, which may vouch for clients and for people. */
@NullMarked
package headroom.server.login.outside;

import org.jspecify.annotations.NullMarked;
