package headroom.server.movement.placement;

import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.core.Effect;
import headroom.rules.view.Mission;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedRequest;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The evacuees who are not home yet, by tag. */
@Component
public final class EvacueeRegister implements EffectHandler {
  private final JdbcClient jdbc;

  EvacueeRegister(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  void add(String plan, List<BedRequest> patients) {
    // One who is evacuated a second time keeps the first home.
    jdbc.sql(
            "insert into evacuee (tag, plan, home) select given, :plan, :home from unnest(:tags::text[]) given where not exists (select from evacuee where tag = given and plan = :plan)")
        .param("plan", plan)
        .param("home", patients.get(0).from().id())
        .param("tags", tags(patients))
        .update();
  }

  /** A warning, if some of these tags are already those of another facility's evacuees. */
  Optional<String> clashes(String plan, List<BedRequest> patients) {
    List<String> taken =
        jdbc.sql(
                "select tag from evacuee where plan = ? and tag = any (?::text[]) and home <> ? order by tag")
            .param(plan)
            .param(tags(patients))
            .param(patients.get(0).from().id())
            .query(String.class)
            .list();
    return taken.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "These tags belong to evacuees of another facility, and are taken to be the same patients: "
                + String.join(", ", taken)
                + ".");
  }

  private static String[] tags(List<BedRequest> patients) {
    return patients.stream()
        .map(patient -> Objects.requireNonNull(patient.tag()).strip())
        .toArray(String[]::new);
  }

  /** The facility that an evacuee has yet to return to. */
  Optional<String> home(String plan, String tag) {
    return jdbc.sql("select home from evacuee where tag = ? and plan = ?")
        .params(tag, plan)
        .query(String.class)
        .optional();
  }

  /** Whether there was such an evacuee to forget. */
  boolean forget(String plan, String tag) {
    return jdbc.sql("delete from evacuee where tag = ? and plan = ?").params(tag, plan).update()
        > 0;
  }

  /** Whether a Task is about an evacuee who is not home yet. */
  public boolean isAway(Task task) {
    return PatientTag.in(task)
        .filter(
            tag ->
                jdbc.sql("select exists (select from evacuee where tag = ?)")
                    .param(tag)
                    .query(Boolean.class)
                    .single())
        .isPresent();
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.MissionChanged change
        && change.mission().stage() == Mission.Stage.COMPLETED) {
      isAt(change.mission().request().tag(), change.mission().request().to());
    } else if (effect instanceof Effect.BedCaseChanged change) {
      BedCase ended = change.bedCase();
      if (ended.stage() == BedCase.Stage.ARRIVED) {
        isAt(ended.request().tag(), Objects.requireNonNull(ended.receiver()).id());
      } else if (ended.legalSteps().isEmpty()) {
        isAt(ended.request().tag(), ended.request().from().id());
      }
    }
  }

  private void isAt(@Nullable String tag, String facility) {
    if (tag != null) {
      jdbc.sql("delete from evacuee where tag = ? and home = ?").params(tag, facility).update();
    }
  }
}
