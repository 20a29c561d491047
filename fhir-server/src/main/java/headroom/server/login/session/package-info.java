/** People's sessions in a browser: signing in and out, the cookie, and its CSRF token. */
@NullMarked
package headroom.server.login.session;

import org.jspecify.annotations.NullMarked;
