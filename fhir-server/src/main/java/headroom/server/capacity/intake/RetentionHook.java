package headroom.server.capacity.intake;

import headroom.profiles.capacity.CapacityProfile;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.Observation;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Takes reports that have passed their retention out of the ledger and the receipts. */
@Component
public final class RetentionHook {
  private final JdbcClient jdbc;

  RetentionHook(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /**
   * Forgets those that hold no latest figure, and returns their ids. A facility that is being
   * written to is passed over: a correction may be about to fall back on one of its reports.
   */
  public Set<String> forgetSuperseded(List<Observation> reports) {
    Set<String> free =
        jdbc.sql(
                "select name from unnest(?::text[]) name where pg_try_advisory_xact_lock(hashtextextended(name, 0))")
            .param(reports.stream().map(RetentionHook::lockName).distinct().toArray(String[]::new))
            .query((row, number) -> row.getString(1))
            .set();
    List<Observation> locked =
        reports.stream().filter(report -> free.contains(lockName(report))).toList();
    Set<String> forgotten =
        jdbc.sql(
                """
                with superseded as (
                  select * from unnest(?::text[], ?::text[]::timestamptz[], ?::text[]) old (facility, at, observation)
                  where not exists (select from capacity_latest held
                                    where held.facility = old.facility and held.observation = old.observation)),
                gone as (delete from capacity_report where (facility, at, observation) in (table superseded))
                select observation from superseded""")
            .param(locked.stream().map(ReportWriter::facility).toArray(String[]::new))
            .param(
                locked.stream()
                    .map(report -> LedgerEntry.text(CapacityProfile.read(report).at()))
                    .toArray(String[]::new))
            .param(locked.stream().map(Observation::getIdPart).toArray(String[]::new))
            .query((row, number) -> row.getString(1))
            .set();
    forgetReceipts(forgotten);
    return forgotten;
  }

  /** Lets a resend of the reports or originals with these ids be stored as new. */
  public void forgetReceipts(Collection<String> ids) {
    jdbc.sql("delete from capacity_receipt where resource = any (?::text[])")
        .param(ids.toArray(String[]::new))
        .update();
  }

  private static String lockName(Observation report) {
    return CapacityLedger.lockName(ReportWriter.facility(report));
  }
}
