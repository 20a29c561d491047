/** The {@code plan} commands, which need neither a database nor a server. */
@NullMarked
package headroom.server.cli.plan;

import org.jspecify.annotations.NullMarked;
