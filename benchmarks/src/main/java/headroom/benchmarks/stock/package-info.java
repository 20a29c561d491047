/**
 * The baseline: HAPI's JPA server from its published jars, with default settings and its own
 * subscriptions.
 */
@NullMarked
package headroom.benchmarks.stock;

import org.jspecify.annotations.NullMarked;
