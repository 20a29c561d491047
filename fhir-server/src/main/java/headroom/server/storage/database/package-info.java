/**
 * PostgreSQL: the embedded server and its data folder, connections, and the schema's migrations.
 */
@NullMarked
package headroom.server.storage.database;

import org.jspecify.annotations.NullMarked;
