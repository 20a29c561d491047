/**
 * The write path: every way to write a resource becomes a create, an update or a delete of one
 * resource, checked and stored in one transaction.
 */
@NullMarked
package headroom.server.fhir.write;

import org.jspecify.annotations.NullMarked;
