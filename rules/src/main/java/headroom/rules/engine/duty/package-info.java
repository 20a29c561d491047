/** Roll calls, polls and quality reviews, and the answers to duties. */
@NullMarked
package headroom.rules.engine.duty;

import org.jspecify.annotations.NullMarked;
