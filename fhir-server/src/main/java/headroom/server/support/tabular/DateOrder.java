package headroom.server.support.tabular;

import java.util.Arrays;
import java.util.Optional;

/** Whether 01/02/2027 is the second of January or the first of February. */
public enum DateOrder {
  /** Month first, as in the United States. */
  MDY,
  /** Day first. */
  DMY;

  public static Optional<DateOrder> of(String name) {
    return Arrays.stream(values()).filter(order -> order.name().equalsIgnoreCase(name)).findFirst();
  }
}
