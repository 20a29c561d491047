package headroom.server.support.tabular;

import org.jspecify.annotations.Nullable;

/** What a whole table shows about how its dates and numbers are written. */
record TableConventions(@Nullable DateOrder dateOrder, boolean commaMayBeDecimal) {}
