package headroom.rules.scenario;

import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A running plan that a scenario can act on and look at. */
public interface Driver {
  Reply send(Command command);

  void moveClock(Instant to);

  Board board();

  Verdict advice(String facility, Patient patient);

  /** A run's assignment, even if the run is finished. */
  Optional<Trip> run(String id);

  /** A mission, even if it is finished. */
  Optional<Job> mission(String id);

  Optional<Crew> unit(String id);

  /** A request for a bed, even if it is finished, by its own name or that of its run. */
  Optional<Bed> bed(String name);

  /** Every notice sent so far. */
  List<Message> notices();

  /** The latest roll call. */
  Optional<Roll> rollCall();

  /** The record of the latest incident: one list for a mode and all the levels above it. */
  List<String> incident();

  /** The blinded text of every quality report. */
  List<String> blindedReports();

  Outlook forecast();

  /** An open incident. */
  Optional<Surge> surge(String incident);

  /** A casualty, even after their incident. */
  Optional<Hurt> casualty(String incident, String tag);

  /** The ED that is suggested for a casualty. */
  Optional<String> suggested(String incident, String tag);

  /**
   * What came of a command.
   *
   * @param refusal the message and the rule's id, if it was refused
   * @param pending its id, if it waits for approvals
   */
  record Reply(@Nullable String refusal, @Nullable String pending, boolean warned) {}

  /**
   * The plan's present situation.
   *
   * @param modes {@code proposed} or {@code active}, by mode
   * @param unconfirmed ids of the notices that await confirmation, oldest first
   */
  record Board(
      Map<String, Ed> facilities,
      Map<String, String> modes,
      List<Owed> duties,
      List<String> unconfirmed,
      Map<String, Integer> counts,
      Map<String, Integer> ratios) {}

  /**
   * A facility's status, with those of its services that are not in the normal one, and all that
   * stand.
   */
  record Ed(
      String declared,
      String effective,
      boolean overdue,
      boolean assumed,
      Map<String, String> services,
      Set<String> standing) {}

  /** An open duty, whose owner is a facility or a role. */
  record Owed(String id, String code, String owner, @Nullable Instant due) {}

  /** A run's step and assignment. {@code declines} says of each whether it was allowed. */
  record Trip(
      String step,
      @Nullable String destination,
      boolean held,
      @Nullable String requested,
      String basis,
      List<String> alternatives,
      @Nullable Boolean amongNearest,
      List<String> directives,
      List<Boolean> declines) {}

  /** A mission. {@code managedBy} is the name of the team in charge of a return trip. */
  record Job(
      String state,
      @Nullable String unit,
      String payer,
      @Nullable String managedBy,
      String to,
      int patients,
      boolean late) {}

  /**
   * A request for a bed.
   *
   * @param id the one that commands must give
   * @param offers the stage of each hospital's latest
   * @param candidates in their order, each with its free beds or {@code unknown}
   */
  record Bed(
      String id,
      String state,
      @Nullable String hospital,
      Map<String, String> offers,
      Map<String, String> candidates) {}

  /** A unit. */
  record Crew(String status, int allowance) {}

  /**
   * An incident, with each ED's poll and, once it has answered, its remaining capacity by category.
   */
  record Surge(Map<String, String> polls, Map<String, Map<String, Integer>> remaining) {}

  /** A casualty. */
  record Hurt(String state, @Nullable String facility, String triage, boolean walkIn) {}

  /** A notice, with the ids of its recipients. */
  record Message(
      String id, List<String> to, List<String> channels, String text, boolean unconfirmed) {}

  /** A roll call, with each called facility's response and logged status. */
  record Roll(String host, boolean open, Map<String, String> log, Map<String, String> statuses) {}

  /** The seats still to be found, and each facility's repatriation estimate. */
  record Outlook(int shortfall, Map<String, Integer> repatriation) {}
}
