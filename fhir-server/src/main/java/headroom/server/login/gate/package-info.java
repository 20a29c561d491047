/**
 * What every HTTP request passes first: who is calling, and whether the path needs anyone to be.
 */
@NullMarked
package headroom.server.login.gate;

import org.jspecify.annotations.NullMarked;
