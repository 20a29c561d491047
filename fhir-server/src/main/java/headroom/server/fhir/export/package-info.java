/**
 * Bulk Data export. A job only fixes an instant; each file is written as it is downloaded, from the
 * versions of that instant and with the rights that the caller has then. So any node serves any
 * job, and no copy of the data lies about.
 */
@NullMarked
package headroom.server.fhir.export;

import org.jspecify.annotations.NullMarked;
