/** Read-only pictures of what the engine knows. Each is whole: it can be shown with no look-up. */
@NullMarked
package headroom.rules.view;

import org.jspecify.annotations.NullMarked;
