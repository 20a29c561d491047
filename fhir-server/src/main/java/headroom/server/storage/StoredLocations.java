package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.parser.IParser;
import java.util.List;
import org.hl7.fhir.r4.model.Location;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Reads every facility's Location straight from HAPI's tables, which a command can do without
 * starting HAPI.
 */
public final class StoredLocations {
  private StoredLocations() {}

  public static List<Location> all(JdbcClient jdbc) {
    IParser json = FhirContext.forR4Cached().newJsonParser();
    return jdbc.sql(
            "select fhir_id, res_text_vc from hfj_resource r join hfj_res_ver v on v.res_id = r.res_id and v.res_ver = r.res_ver where r.res_type = 'Location' and r.res_deleted_at is null and fhir_id in (select id from facility) order by fhir_id")
        .query(
            (row, number) -> {
              Location location = json.parseResource(Location.class, row.getString(2));
              location.setId(row.getString(1));
              return location;
            })
        .list();
  }
}
