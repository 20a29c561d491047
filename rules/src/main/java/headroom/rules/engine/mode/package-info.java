/** Modes: what starts them, their life, and the surveys that end them. */
@NullMarked
package headroom.rules.engine.mode;

import org.jspecify.annotations.NullMarked;
