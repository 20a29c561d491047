package headroom.subscriptions.handlers.plan;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.Engine;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.rules.view.Duty;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The stored plans and their running state. What is parsed is kept only while the row agrees. */
public final class PlanStore {
  private record Parsed(UUID edition, UUID revision, RunningPlan running) {}

  private record Row(int version, UUID edition, UUID revision, @Nullable String state) {}

  private final JdbcClient jdbc;
  private final Map<String, Parsed> parsed = new ConcurrentHashMap<>();

  public PlanStore(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  public List<String> ids() {
    return jdbc.sql("select plan from plan_state order by plan").query(String.class).list();
  }

  /** The present version of every plan. */
  public List<Plan> all() {
    return ids().stream().flatMap(id -> find(id).stream()).map(RunningPlan::plan).toList();
  }

  /** The plan as last committed. Deadlines that have just come due may not have fired in it. */
  public Optional<RunningPlan> find(String id) {
    return read(id, "");
  }

  /** The plan, which no other transaction can change until this one ends. */
  Optional<RunningPlan> lock(String id) {
    return read(id, " for no key update");
  }

  private Optional<RunningPlan> read(String id, String locking) {
    Parsed known = parsed.get(id);
    return jdbc.sql(
            "select version, edition, revision, case when revision is distinct from ?::uuid then state end as state from plan_state where plan = ?"
                + locking)
        .param(known == null ? null : known.revision())
        .param(id)
        .query(
            (row, number) ->
                new Row(
                    row.getInt("version"),
                    row.getObject("edition", UUID.class),
                    row.getObject("revision", UUID.class),
                    row.getString("state")))
        .optional()
        .map(row -> parse(id, row, known));
  }

  private RunningPlan parse(String id, Row row, @Nullable Parsed known) {
    if (row.state() == null) {
      return requireNonNull(known).running();
    }
    Plan plan =
        known != null && known.edition().equals(row.edition())
            ? known.running().plan()
            : Plans.parse(id, source(id, row.version()).orElseThrow());
    var running = new RunningPlan(plan, row.version(), PlanState.fromJson(row.state()));
    parsed.put(id, new Parsed(row.edition(), row.revision(), running));
    return running;
  }

  /** The YAML of one version. */
  public Optional<String> source(String id, int version) {
    return jdbc.sql("select source from plan_version where plan = ? and version = ?")
        .params(id, version)
        .query(String.class)
        .optional();
  }

  /** The YAML that the command line last loaded for this plan. */
  public Optional<String> lastFromCommandLine(String id) {
    return jdbc.sql(
            "select source from plan_version where plan = ? and loaded_by is null order by version desc limit 1")
        .param(id)
        .query(String.class)
        .optional();
  }

  /** Whether the running version was loaded by the name of a shipped plan. */
  public boolean runsShipped(String id) {
    return jdbc.sql(
            "select exists (select from plan_state join plan_version using (plan, version) where plan = ? and shipped)")
        .param(id)
        .query(Boolean.class)
        .single();
  }

  /** Whether the command line last gave this plan by the name of a shipped one. */
  public boolean wasNamedAsShipped(String id) {
    return jdbc.sql(
            "select shipped from plan_version where plan = ? and loaded_by is null order by version desc limit 1")
        .param(id)
        .query(Boolean.class)
        .optional()
        .orElse(false);
  }

  /** Records whether the version that the command line last loaded was given by a shipped name. */
  public void markShipped(String id, boolean shipped) {
    jdbc.sql(
            "update plan_version set shipped = :shipped where plan = :id and version = (select max(version) from plan_version where plan = :id and loaded_by is null)")
        .param("shipped", shipped)
        .param("id", id)
        .update();
  }

  /** The plans with a deadline at or before the instant. */
  List<String> due(Instant now) {
    return jdbc.sql("select plan from plan_state where next_deadline <= ? order by plan")
        .param(now.atOffset(ZoneOffset.UTC))
        .query(String.class)
        .list();
  }

  /** Whether a rule reads one of these figures, or an open poll asks for one. */
  boolean wantsAnyOf(String id, Set<String> figures) {
    return jdbc.sql(
            "select exists (select from plan_state where plan = ? and wants_figures && ?::text[])")
        .param(id)
        .param(figures.toArray(String[]::new))
        .query(Boolean.class)
        .single();
  }

  /** Stores a new version with the state that it starts from. */
  void addVersion(RunningPlan running, Instant now, @Nullable String login) {
    String id = running.plan().id();
    jdbc.sql(
            "insert into plan_version (plan, version, source, loaded_at, loaded_by) values (?, ?, ?, ?, ?)")
        .params(id, running.version(), running.plan().text(), now.atOffset(ZoneOffset.UTC))
        .param(login)
        .update();
    jdbc.sql(
            """
        insert into plan_state (plan, version, edition, revision, state, wants_figures)
        values (?, ?, gen_random_uuid(), gen_random_uuid(), '', '{}')
        on conflict (plan) do update set version = excluded.version, edition = excluded.edition""")
        .params(id, running.version())
        .update();
    save(running);
  }

  /** A revision is random, so one that was rolled back is never taken for a later one. */
  void save(RunningPlan running) {
    UUID revision = UUID.randomUUID();
    UUID edition =
        jdbc.sql(
                "update plan_state set revision = ?, state = ?, next_deadline = ?, wants_figures = ? where plan = ? returning edition")
            .param(revision)
            .param(running.state().toJson())
            .param(
                Engine.nextDeadline(running.state())
                    .map(at -> at.atOffset(ZoneOffset.UTC))
                    .orElse(null))
            .param(wantedFigures(running).toArray(String[]::new))
            .param(running.plan().id())
            .query(UUID.class)
            .single();
    parsed.put(running.plan().id(), new Parsed(edition, revision, running));
  }

  private static Set<String> wantedFigures(RunningPlan running) {
    Set<String> figures = new TreeSet<>(running.plan().figuresRead());
    for (Duty duty : Views.situation(running.plan(), running.state()).duties()) {
      if (duty.rollCall() != null) {
        figures.addAll(duty.rollCall().figures());
      } else if (duty.code() == headroom.rules.plan.DutyKind.BED_POLL) {
        duty.questions().forEach(question -> figures.add(question.code()));
      }
    }
    return figures;
  }
}
