package headroom.server.tabular;

import org.jspecify.annotations.Nullable;

/** What a whole table shows about how its dates and numbers are written. */
record Spelling(@Nullable DateOrder dateOrder, boolean commaMayBeDecimal) {}
