/**
 * The command that runs the benchmarks and the failure drill. All traffic stays on loopback and is
 * bounded in time.
 */
@NullMarked
package headroom.benchmarks;

import org.jspecify.annotations.NullMarked;
