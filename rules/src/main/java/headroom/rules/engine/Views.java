package headroom.rules.engine;

import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Position;
import headroom.rules.view.Advice;
import headroom.rules.view.Assignment;
import headroom.rules.view.Forecast;
import headroom.rules.view.Mission;
import headroom.rules.view.Run;
import headroom.rules.view.Situation;
import headroom.rules.view.Unit;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the state of a plan as it stands. To include deadlines due by now, advance it first. */
public final class Views {
  private Views() {}

  public static Situation situation(Plan plan, State state) {
    throw new UnsupportedOperationException();
  }

  /** What the plan says about one patient and one ED. */
  public static Advice advice(Plan plan, State state, String facility, Patient patient) {
    throw new UnsupportedOperationException();
  }

  /** The assignment that a request would get now. */
  public static Assignment destination(
      Plan plan, State state, Patient patient, Position scene, Map<String, Integer> roadMinutes) {
    throw new UnsupportedOperationException();
  }

  public static Optional<Run> run(Plan plan, State state, String id) {
    throw new UnsupportedOperationException();
  }

  public static List<Run> runs(Plan plan, State state) {
    throw new UnsupportedOperationException();
  }

  public static List<Mission> missions(Plan plan, State state) {
    throw new UnsupportedOperationException();
  }

  public static List<Unit> units(State state) {
    throw new UnsupportedOperationException();
  }

  public static Forecast forecast(Plan plan, State state) {
    throw new UnsupportedOperationException();
  }
}
