/** Sweeps a plan over scenes, patients and statuses, to find the worst that it can do. */
@NullMarked
package headroom.rules.audit;

import org.jspecify.annotations.NullMarked;
