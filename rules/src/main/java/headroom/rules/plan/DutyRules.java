package headroom.rules.plan;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Month;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who owes what, and by when. */
public record DutyRules(
    List<Update> updates,
    List<EventReport> reports,
    @Nullable SituationReport situationReport,
    @Nullable RollCalls rollCalls,
    @Nullable BedPoll bedPoll,
    @Nullable QualityReview qualityReview) {

  /**
   * A status update, owed while a facility shows one of the statuses.
   *
   * @param within counted from its latest report, or from the end of {@code afterEndOf}
   * @param afterEndOf if given, the update is owed once, when this mode ends
   */
  public record Update(
      String id,
      FacilitySet owedBy,
      List<String> showing,
      Duration within,
      @Nullable String afterEndOf) {}

  /**
   * A report owed once one of the statuses has lasted, or is declared to last, longer than a time.
   */
  public record EventReport(String id, List<String> showing, Duration longerThan, Duration within) {
    public String rule() {
      return "duties.reports." + id;
    }
  }

  /** A form owed on declaring one of the statuses, before the next of some times. */
  public record SituationReport(List<String> statuses, Schedule before, List<String> figures) {}

  /**
   * Scheduled roll calls.
   *
   * @param answerWithin after this, silence is logged and the recap goes out
   * @param hosts the facility that holds them in each month; dispatch holds those of other months
   * @param hostDeclares whether the host may record the statuses that others give it by radio
   * @param augmentedBy the roles that may add {@code figures} to a roll call
   */
  public record RollCalls(
      Schedule at,
      Duration answerWithin,
      Map<Month, String> hosts,
      boolean hostDeclares,
      List<Called> called,
      List<String> augmentedBy,
      List<String> figures) {}

  /** Facilities called at some of the roll calls. */
  public record Called(FacilitySet who, List<LocalTime> at, List<DayOfWeek> days) {}

  /** A request for bed figures that the given roles may start. */
  public record BedPoll(List<String> by, FacilitySet ask, List<String> figures, Duration within) {}

  /** Anyone may file a quality report; this role follows it up. */
  public record QualityReview(String by, Duration within) {}
}
