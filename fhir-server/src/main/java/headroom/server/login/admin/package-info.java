/** The commands and operations with which an admin manages logins. */
@NullMarked
package headroom.server.login.admin;

import org.jspecify.annotations.NullMarked;
