package headroom.server.storage;

import ca.uhn.fhir.jpa.api.dao.DaoRegistry;
import ca.uhn.fhir.jpa.api.dao.ReindexParameters;
import ca.uhn.fhir.jpa.model.dao.JpaPid;
import ca.uhn.fhir.rest.api.server.SystemRequestDetails;
import ca.uhn.fhir.rest.api.server.storage.TransactionDetails;
import java.util.List;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Indexes a stored resource for search parameters that were added since, with no new version. */
@Component
public final class Reindexer {
  private final DaoRegistry daos;
  private final JdbcClient jdbc;
  private final HibernateSession session;

  /** The store is asked for so that it has loaded the search parameters. */
  Reindexer(JpaStore store, DaoRegistry daos, JdbcClient jdbc, HibernateSession session) {
    this.daos = daos;
    this.jdbc = jdbc;
    this.session = session;
  }

  /** Runs in the caller's transaction. Every reference that is indexed must lead somewhere. */
  public void reindex(String type, String id) {
    session.settle();
    long key =
        jdbc.sql("select res_id from hfj_resource where res_type = ? and fhir_id = ?")
            .params(type, id)
            .query(Long.class)
            .single();
    List<String> faults =
        daos.getResourceDao(type)
            .reindex(
                JpaPid.fromId(key),
                new ReindexParameters()
                    .setReindexSearchParameters(ReindexParameters.ReindexSearchParametersEnum.ALL)
                    .setOptimizeStorage(ReindexParameters.OptimizeStorageModeEnum.NONE)
                    .setOptimisticLock(false),
                new SystemRequestDetails(),
                new TransactionDetails())
            .getWarnings();
    if (!faults.isEmpty()) {
      throw new IllegalStateException("Cannot index " + type + "/" + id + ": " + faults);
    }
  }
}
