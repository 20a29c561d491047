/**
 * The failure drill: steady traffic, a series of faults, and then a check that nothing was lost or
 * done twice.
 */
@NullMarked
package headroom.benchmarks.drill;

import org.jspecify.annotations.NullMarked;
