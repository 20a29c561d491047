/**
 * What every subject works with: the turn, its effects and refusals, and the checks, approvals,
 * duties and notices that any rule may use. It calls no subject.
 */
@NullMarked
package headroom.rules.engine.core;

import org.jspecify.annotations.NullMarked;
