/** The measurements of speed and size. */
@NullMarked
package headroom.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
