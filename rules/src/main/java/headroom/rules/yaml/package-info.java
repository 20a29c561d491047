/** Reads YAML that people wrote: within limits, by line, and with a suggestion for each mistake. */
@NullMarked
package headroom.rules.yaml;

import org.jspecify.annotations.NullMarked;
