/**
 * FHIR's search, on the index rows that HAPI writes. Each condition is stated once, as SQL for
 * searches and as a test of one resource for subscriptions.
 */
@NullMarked
package headroom.server.storage.search;

import org.jspecify.annotations.NullMarked;
