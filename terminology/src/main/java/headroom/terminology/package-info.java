/** Headroom's CodeSystems, ValueSets and ConceptMaps, and the Java types that stand for them. */
@NullMarked
package headroom.terminology;

import org.jspecify.annotations.NullMarked;
