package headroom.server.storage;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamDate;
import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import headroom.server.storage.search.SharedTokens;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Inserts new capacity reports into HAPI's tables with one statement, where HAPI's DAO takes some
 * ten for each and most of a request's processor time. Reports are nearly all of the traffic. The
 * rows are the DAO's own, column for column, and a test holds them so, except that the tokens which
 * reports have in common are {@link SharedTokens}. HAPI reads and updates them.
 */
@Component
final class ReportRows {
  private static final String TOKEN =
      "token (name text, system text, value text, identity bigint, of_system bigint, of_both bigint, of_value bigint)";

  private static final String TOKENS =
      """
      insert into hfj_spidx_token (sp_id, res_id, res_type, sp_missing,
        sp_name, sp_system, sp_value, hash_identity, hash_sys, hash_sys_and_value, hash_value)
      select nextval('seq_spidx_token'), res_id, 'Observation', false, token.*
      from report, json_to_recordset(tokens) as\s"""
          + TOKEN;

  /**
   * Follows an {@link Admission}. Each {@code nextval} takes a block of ids of its own, so none can
   * meet one of Hibernate's.
   */
  private static final String INSERT =
      """
      report as (
        select nextval('seq_resource_id') as res_id, ?::smallint as type_id, ?::timestamp as stamp, *
        from json_to_recordset(?::json) as sent (id text, body text, digest text, facility text, token_set bigint, tokens json,
          date_identity bigint, low timestamp, high timestamp, low_day integer, high_day integer)
        join admitted on observation = id),
      resource as (
        insert into hfj_resource (res_id, fhir_id, res_type, res_type_id, res_ver, res_version, res_published, res_updated,
          hash_sha256, has_tags, search_url_present, sp_index_status, sp_has_links, sp_date_present, sp_token_present,
          sp_cmpstr_uniq_present, sp_cmptoks_present, sp_coords_present, sp_number_present,
          sp_quantity_nrml_present, sp_quantity_present, sp_string_present, sp_uri_present, token_set)
        select res_id, id, 'Observation', type_id, 1, 'R4', stamp, stamp,
          digest, false, false, 0, true, true, true, false, false, false, false, false, false, false, false, token_set
        from report),
      version as (
        insert into hfj_res_ver (pid, res_id, res_type, res_type_id, res_ver, res_version, res_published, res_updated,
          has_tags, res_encoding, res_text_vc)
        select nextval('seq_resource_history_id'), res_id, 'Observation', type_id, 1, 'R4', stamp, stamp, false, 'JSON', body
        from report),
      tokens as (%s),
      date as (
        insert into hfj_spidx_date (sp_id, res_id, res_type, sp_missing, sp_name,
          hash_identity, sp_value_low, sp_value_high, sp_value_low_date_ordinal, sp_value_high_date_ordinal)
        select nextval('seq_spidx_date'), res_id, 'Observation', false, 'date', date_identity, low, high, low_day, high_day
        from report),
      link as (
        insert into hfj_res_link (pid, src_resource_id, source_resource_type, src_res_type_id, sp_updated, src_path,
          target_resource_id, target_resource_type, target_res_type_id)
        select nextval('seq_reslink_id'), report.res_id, 'Observation', type_id, stamp, 'Observation.subject', target.*
        from report, lateral (select res_id, res_type, res_type_id from hfj_resource
                              where res_type = 'Location' and fhir_id = facility limit 1) target
        returning src_resource_id)
      select admitted.*, res_id in (table link) as linked,
        (select true from shared_token where token_set = report.token_set limit 1) as shared
      from report join admitted on admitted.observation = id"""
          .formatted(TOKENS);

  /**
   * Past this many rows, new sets are not shared. Every search reads the table, and a sender could
   * invent codes without end.
   */
  static final int MOST_SHARED = 50_000;

  private static final String SHARE =
      """
      insert into shared_token (token_set, sp_value, hash_identity, hash_sys, hash_sys_and_value, hash_value)
      select ?, value, identity, of_system, of_both, of_value from json_to_recordset(?::json) as %s
      where not exists (select from shared_token offset ?)"""
          .formatted(TOKEN);

  private static final String UNSHARE =
      """
      with report as (
        update hfj_resource set token_set = null
        where res_type = 'Observation' and fhir_id = ? and token_set is not null returning res_id, ?::json as tokens)
      """
          + TOKENS;

  /** What {@link #INSERT} takes of one report. */
  record Row(
      String id,
      String body,
      String digest,
      String facility,
      long tokenSet,
      List<TokenRow> tokens,
      long dateIdentity,
      String low,
      String high,
      int lowDay,
      int highDay) {
    static Row of(String id, String body, ReportIndex index) {
      ResourceIndexedSearchParamDate date = index.date();
      date.calculateHashes();
      return new Row(
          id,
          body,
          digestOf(body),
          index.facility(),
          index.tokenSet(),
          TokenRow.of(index.own()),
          date.getHashIdentity(),
          local(date.getValueLow()),
          local(date.getValueHigh()),
          date.getValueLowDateOrdinal(),
          date.getValueHighDateOrdinal());
    }

    /** As HAPI takes it, of the characters' own two bytes. */
    private static String digestOf(String body) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * body.length()).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asCharBuffer().put(body.toCharArray());
      return Hashing.sha256().hashBytes(bytes.array()).toString();
    }

    private static String local(Date at) {
      return Timestamp.from(at.toInstant()).toString();
    }
  }

  record TokenRow(
      String name,
      String system,
      String value,
      long identity,
      long ofSystem,
      long ofBoth,
      long ofValue) {
    static List<TokenRow> of(Set<ReportIndex.Token> tokens) {
      return tokens.stream()
          .map(ReportIndex.Token::row)
          .map(
              row ->
                  new TokenRow(
                      row.getParamName(),
                      row.getSystem(),
                      row.getValue(),
                      row.getHashIdentity(),
                      row.getHashSystem(),
                      row.getHashSystemAndValue(),
                      row.getHashValue()))
          .toList();
    }
  }

  private final JdbcClient jdbc;
  private final Supplier<Short> typeId;

  ReportRows(JdbcClient jdbc) {
    this.jdbc = jdbc;
    this.typeId =
        Suppliers.memoize(
            () ->
                jdbc.sql("select res_type_id from hfj_resource_type where res_type = 'Observation'")
                    .query(Short.class)
                    .single());
  }

  /** Stores the reports that are admitted, and returns them with their ids, versions and time. */
  List<PreparedReport> insert(List<PreparedReport> reports, Admission admission) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Map<String, Boolean> isShared = new HashMap<>();
    jdbc.sql("with " + admission.queries() + ",\n" + INSERT)
        .params(admission.parameters())
        .params(
            typeId.get(),
            Timestamp.from(now),
            JsonRows.of(reports.stream().map(PreparedReport::row).toList()))
        .query(
            row -> {
              if (!row.getBoolean("linked")) {
                throw new IllegalStateException("The report's facility is not stored");
              }
              isShared.put(row.getString("observation"), row.getBoolean("shared"));
              admission.reader().processRow(row);
            });
    List<PreparedReport> stored =
        reports.stream().filter(report -> isShared.containsKey(report.row().id())).toList();
    Map<Long, Boolean> newSets = new HashMap<>();
    for (PreparedReport report : stored) {
      Row row = report.row();
      if (!requireNonNull(isShared.get(row.id()))
          && !newSets.computeIfAbsent(row.tokenSet(), set -> share(set, report.index().shared()))) {
        unshare(row.id(), report.index().shared());
      }
      report.stored(now);
    }
    return stored;
  }

  /** Tells whether there was room for the set. */
  private boolean share(long set, Set<ReportIndex.Token> tokens) {
    return jdbc.sql(SHARE).params(set, JsonRows.of(TokenRow.of(tokens)), MOST_SHARED).update() > 0;
  }

  /**
   * Takes a report out of its set, and gives it these tokens of its own. A new version needs none:
   * the DAO has written them all.
   */
  void unshare(String id, Set<ReportIndex.Token> tokens) {
    jdbc.sql(UNSHARE).params(id, JsonRows.of(TokenRow.of(tokens))).update();
  }
}
