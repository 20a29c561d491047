package headroom.profiles;

import headroom.terminology.Canonical;

/** The code systems that each plan has of its own. */
public final class PlanCodes {
  private PlanCodes() {}

  public static String statuses(String plan) {
    return Canonical.codeSystem(plan + "-status");
  }

  public static String modes(String plan) {
    return Canonical.codeSystem(plan + "-mode");
  }

  public static String reasons(String plan) {
    return Canonical.codeSystem(plan + "-reason");
  }

  /** The capabilities that the plan adds to the built-in ones. */
  public static String capabilities(String plan) {
    return Canonical.codeSystem(plan + "-capability");
  }
}
