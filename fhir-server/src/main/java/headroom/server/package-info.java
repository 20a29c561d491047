/** The Spring Boot application, and how it is started. */
@NullMarked
package headroom.server;

import org.jspecify.annotations.NullMarked;
