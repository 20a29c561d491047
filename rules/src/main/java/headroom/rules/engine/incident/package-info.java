/** Mass-casualty incidents: the poll of EDs, the casualties, and where each should go. */
@NullMarked
package headroom.rules.engine.incident;

import org.jspecify.annotations.NullMarked;
