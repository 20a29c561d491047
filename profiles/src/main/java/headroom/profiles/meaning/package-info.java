/**
 * What the server does with each element that a client can write, and the check that tells the
 * sender.
 */
@NullMarked
package headroom.profiles.meaning;

import org.jspecify.annotations.NullMarked;
