package headroom.rules.view.incident;

import headroom.rules.values.Coded;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A casualty's triage category. */
public enum Triage implements Coded {
  IMMEDIATE("red"),
  DELAYED("yellow"),
  MINOR("green"),
  EXPECTANT("gray"),
  DECEASED("black");

  /** The categories for which EDs give their capacity. */
  public static final List<Triage> POLLED = List.of(IMMEDIATE, DELAYED, MINOR);

  private final String colour;

  Triage(String colour) {
    this.colour = colour;
  }

  /** By its code or its colour, in any case. */
  public static Optional<Triage> named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT).replace("grey", "gray");
    return Arrays.stream(values())
        .filter(one -> one.code().equals(wanted) || one.colour.equals(wanted))
        .findFirst();
  }

  public String colour() {
    return colour;
  }

  /**
   * The capacity that such a casualty uses. An expectant one who is moved needs what an immediate
   * one does.
   */
  public Triage uses() {
    return this == EXPECTANT ? IMMEDIATE : this;
  }
}
