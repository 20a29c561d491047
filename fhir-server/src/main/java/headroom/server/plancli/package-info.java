/** The {@code plan} commands, which need neither a database nor a server. */
@NullMarked
package headroom.server.plancli;

import org.jspecify.annotations.NullMarked;
