package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamDate;
import ca.uhn.fhir.jpa.model.entity.ResourceIndexedSearchParamToken;
import com.google.common.hash.Hashing;
import headroom.profiles.FhirTimes;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Observation;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Inserts a new capacity report into HAPI's tables with one statement, where HAPI's DAO takes some
 * ten and most of a request's processor time. Reports are nearly all of the traffic. The rows are
 * the DAO's own, column for column, and a test holds them so; HAPI reads, searches and updates
 * them.
 */
@Component
final class ReportRows {
  /** Each {@code nextval} takes a block of ids of its own, so none can meet one of Hibernate's. */
  private static final String INSERT =
      """
      with resource as (
        insert into hfj_resource (res_id, fhir_id, res_type, res_type_id, res_ver, res_version, res_published, res_updated,
          hash_sha256, has_tags, search_url_present, sp_index_status, sp_has_links, sp_date_present, sp_token_present,
          sp_cmpstr_uniq_present, sp_cmptoks_present, sp_coords_present, sp_number_present,
          sp_quantity_nrml_present, sp_quantity_present, sp_string_present, sp_uri_present)
        select nextval('seq_resource_id'), ?, res_type, res_type_id, 1, 'R4', at, at,
          ?, false, false, 0, true, true, true, false, false, false, false, false, false, false, false
        from hfj_resource_type, cast(? as timestamp) as at where res_type = 'Observation'
        returning res_id, res_type, res_type_id, res_updated),
      version as (
        insert into hfj_res_ver (pid, res_id, res_type, res_type_id, res_ver, res_version, res_published, res_updated,
          has_tags, res_encoding, res_text_vc)
        select nextval('seq_resource_history_id'), res_id, res_type, res_type_id, 1, 'R4', res_updated, res_updated, false, 'JSON', ?
        from resource),
      tokens as (
        insert into hfj_spidx_token (sp_id, res_id, res_type, sp_missing,
          sp_name, sp_system, sp_value, hash_identity, hash_sys, hash_sys_and_value, hash_value)
        select nextval('seq_spidx_token'), res_id, res_type, false, token.*
        from resource, unnest(?::text[], ?::text[], ?::text[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[]) as token),
      date as (
        insert into hfj_spidx_date (sp_id, res_id, res_type, sp_missing, sp_name,
          hash_identity, sp_value_low, sp_value_high, sp_value_low_date_ordinal, sp_value_high_date_ordinal)
        select nextval('seq_spidx_date'), res_id, res_type, false, 'date', ?, ?, ?, ?, ? from resource)
      insert into hfj_res_link (pid, src_resource_id, source_resource_type, src_res_type_id, sp_updated, src_path,
        target_resource_id, target_resource_type, target_res_type_id)
      select nextval('seq_reslink_id'), resource.*, 'Observation.subject', target.res_id, target.res_type, target.res_type_id
      from resource, hfj_resource target where target.res_type = 'Location' and target.fhir_id = ?""";

  private final JdbcClient jdbc;
  private final FhirContext fhir;

  ReportRows(JdbcClient jdbc, FhirContext fhir) {
    this.jdbc = jdbc;
    this.fhir = fhir;
  }

  /** Stores the report, which has no id, and gives it its id, version and time. */
  void insert(Observation report, ReportIndex index) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    String id = timeOrderedId(now);
    report.getMeta().setVersionId(null).setLastUpdated(null);
    String body = fhir.newJsonParser().encodeResourceToString(report);
    List<ResourceIndexedSearchParamToken> tokens = index.tokens();
    ResourceIndexedSearchParamDate date = index.date();
    date.calculateHashes();
    int linked =
        jdbc.sql(INSERT)
            .params(
                id, Hashing.sha256().hashUnencodedChars(body).toString(), Timestamp.from(now), body)
            .param(
                tokens.stream()
                    .map(ResourceIndexedSearchParamToken::getParamName)
                    .toArray(String[]::new))
            .param(
                tokens.stream()
                    .map(ResourceIndexedSearchParamToken::getSystem)
                    .toArray(String[]::new))
            .param(
                tokens.stream()
                    .map(ResourceIndexedSearchParamToken::getValue)
                    .toArray(String[]::new))
            .param(
                tokens.stream()
                    .mapToLong(ResourceIndexedSearchParamToken::getHashIdentity)
                    .toArray())
            .param(
                tokens.stream().mapToLong(ResourceIndexedSearchParamToken::getHashSystem).toArray())
            .param(
                tokens.stream()
                    .mapToLong(ResourceIndexedSearchParamToken::getHashSystemAndValue)
                    .toArray())
            .param(
                tokens.stream().mapToLong(ResourceIndexedSearchParamToken::getHashValue).toArray())
            .params(
                date.getHashIdentity(),
                Timestamp.from(date.getValueLow().toInstant()),
                Timestamp.from(date.getValueHigh().toInstant()),
                date.getValueLowDateOrdinal(),
                date.getValueHighDateOrdinal(),
                index.facility())
            .update();
    if (linked != 1) {
      throw new IllegalStateException("The report's facility is not stored");
    }
    report.setIdElement(new IdType("Observation", id, "1"));
    report.getMeta().setVersionId("1").setLastUpdatedElement(FhirTimes.instant(now));
  }

  /** A version 7 UUID. New ids then land at the end of their indexes, however long the history. */
  private static String timeOrderedId(Instant now) {
    UUID random = UUID.randomUUID();
    return new UUID(
            (now.toEpochMilli() << 16) | 0x7000 | (random.getMostSignificantBits() & 0xfff),
            random.getLeastSignificantBits())
        .toString();
  }
}
