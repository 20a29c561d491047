/** The command line: its root, and the commands that start a server. */
@NullMarked
package headroom.server.cli;

import org.jspecify.annotations.NullMarked;
