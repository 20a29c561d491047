/** Small values that know nothing of a plan: codes, positions, and how a sentence spells things. */
@NullMarked
package headroom.rules.values;

import org.jspecify.annotations.NullMarked;
