package headroom.server.fhir.export;

import static java.time.ZoneOffset.UTC;

import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The stored jobs. Each is known only to the login that began it. */
@Component
final class ExportJobs {
  private final JdbcClient jdbc;

  ExportJobs(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  ExportJob begin(Caller caller, String request, List<String> types, @Nullable Instant since) {
    var job =
        new ExportJob(
            UUID.randomUUID(), request, types, since, Instant.now().truncatedTo(ChronoUnit.MILLIS));
    jdbc.sql("delete from export_job where transaction_time < ?").param(oldest()).update();
    jdbc.sql(
            "insert into export_job (id, owner, request, types, since, transaction_time) values (?, ?, ?, ?, ?, ?)")
        .params(job.id(), caller.id(), request, types.toArray(String[]::new))
        .param(since == null ? null : since.atOffset(UTC))
        .param(job.transactionTime().atOffset(UTC))
        .update();
    return job;
  }

  ExportJob find(String id, Caller caller) {
    return jdbc.sql(
            "select * from export_job where id::text = ? and owner = ? and transaction_time >= ?")
        .params(id, caller.id(), oldest())
        .query(ExportJobs::job)
        .optional()
        .orElseThrow(
            () ->
                Outcomes.error(
                    404,
                    IssueType.NOTFOUND,
                    "job",
                    "there is no such export, or it has expired; begin one with $export"));
  }

  /**
   * Whether every transaction that was open when the job began has ended. One of them may have
   * stamped a resource before the job's instant, and neither this export nor the next would see it.
   */
  boolean isReady(ExportJob job) {
    return jdbc.sql(
            """
            select not exists (
              select from pg_stat_activity, export_job job
              where job.id = ? and xact_start < job.started_at and datname = current_database()
                and application_name = current_setting('application_name'))""")
        .param(job.id())
        .query(Boolean.class)
        .single();
  }

  void delete(ExportJob job) {
    jdbc.sql("delete from export_job where id = ?").param(job.id()).update();
  }

  private static OffsetDateTime oldest() {
    return Instant.now().minus(ExportJob.LIFETIME).atOffset(UTC);
  }

  private static ExportJob job(ResultSet row, int number) throws SQLException {
    OffsetDateTime since = row.getObject("since", OffsetDateTime.class);
    return new ExportJob(
        row.getObject("id", UUID.class),
        row.getString("request"),
        List.of((String[]) row.getArray("types").getArray()),
        since == null ? null : since.toInstant(),
        row.getObject("transaction_time", OffsetDateTime.class).toInstant());
  }
}
