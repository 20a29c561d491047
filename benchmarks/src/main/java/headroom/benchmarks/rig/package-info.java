/**
 * What every benchmark and drill is built from: PostgreSQL, server processes, a client, load, and a
 * receiver.
 */
@NullMarked
package headroom.benchmarks.rig;

import org.jspecify.annotations.NullMarked;
