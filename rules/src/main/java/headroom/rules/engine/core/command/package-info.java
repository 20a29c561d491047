/** What an actor can ask the engine to do. */
@NullMarked
package headroom.rules.engine.core.command;

import org.jspecify.annotations.NullMarked;
