/** The clients and people who may log in, and how they are added, rotated and revoked. */
@NullMarked
package headroom.server.login;

import org.jspecify.annotations.NullMarked;
