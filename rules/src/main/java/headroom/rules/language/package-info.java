/** The plan language: reads and checks a plan's YAML, and says its rules in plain words. */
@NullMarked
package headroom.rules.language;

import org.jspecify.annotations.NullMarked;
