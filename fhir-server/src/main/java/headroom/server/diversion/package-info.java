/** Running plans over FHIR: statuses, modes, duties and reports. */
@NullMarked
package headroom.server.diversion;

import org.jspecify.annotations.NullMarked;
