/** The conformance resources, and what the typed readers and writers of every profile share. */
@NullMarked
package headroom.profiles;

import org.jspecify.annotations.NullMarked;
