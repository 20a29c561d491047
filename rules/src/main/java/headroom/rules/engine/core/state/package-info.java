/** What a running plan remembers, and its stored form. */
@NullMarked
package headroom.rules.engine.core.state;

import org.jspecify.annotations.NullMarked;
