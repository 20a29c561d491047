package headroom.server.export;

import static java.util.stream.Collectors.joining;

import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.read.Query;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.Store;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Divides a job's resources into files, and reads the resources of one. */
@Component
final class ExportFiles {
  /** About 100 MB of capacity reports: little enough to fetch again after a broken download. */
  private static final int PER_FILE = 50_000;

  /** Read in one short transaction, so that a slow client holds no connection. */
  private static final int PER_READ = 500;

  /** HAPI's columns have no zone, and hold the wall time of this JVM, as a Timestamp binds it. */
  private static final String CANDIDATES =
      " from hfj_resource where res_type = :type and res_published <= :until and res_updated > :since ";

  private final JdbcClient jdbc;
  private final Store store;
  private final Access access;

  /** The resources of one type whose storage ids lie in {@code [from, to]}. */
  record File(String type, long from, long to) {
    private static final Pattern NAME = Pattern.compile("([A-Za-z]+)-(\\d{1,18})-(\\d{1,18})");

    static Optional<File> named(String name) {
      Matcher parts = NAME.matcher(name);
      return parts.matches()
          ? Optional.of(
              new File(
                  parts.group(1), Long.parseLong(parts.group(2)), Long.parseLong(parts.group(3))))
          : Optional.empty();
    }

    String name() {
      return type + "-" + from + "-" + to;
    }
  }

  private record Key(long position, String id) {}

  ExportFiles(JdbcClient jdbc, Store store, Access access) {
    this.jdbc = jdbc;
    this.store = store;
    this.access = access;
  }

  /** The files in which there is anything for this caller. */
  List<File> list(ExportJob job, Caller caller) {
    return job.types().stream()
        .flatMap(
            type ->
                select(
                    "select min(res_id), max(res_id) from (select res_id, (row_number() over (order by res_id) - 1) / "
                        + PER_FILE
                        + " as file"
                        + CANDIDATES
                        + ") numbered group by file order by file",
                    job,
                    type)
                    .query((row, number) -> new File(type, row.getLong(1), row.getLong(2)))
                    .list()
                    .stream())
        .filter(file -> read(job, file, caller, List::isEmpty))
        .toList();
  }

  /**
   * Passes the file's resources to the reader, some at a time, for as long as it answers true.
   *
   * @return whether the reader stopped it
   */
  boolean read(ExportJob job, File file, Caller caller, Predicate<List<Resource>> reader) {
    Class<? extends Resource> type = StoredTypes.named(file.type()).orElseThrow();
    for (long from = file.from(); ; ) {
      List<Key> keys =
          select(
                  "select res_id, fhir_id"
                      + CANDIDATES
                      + "and res_id between :from and :to order by res_id limit "
                      + PER_READ,
                  job,
                  file.type())
              .param("from", from)
              .param("to", file.to())
              .query((row, number) -> new Key(row.getLong(1), row.getString(2)))
              .list();
      if (keys.isEmpty()) {
        return false;
      }
      String ids = keys.stream().map(Key::id).collect(joining(","));
      var query = new Query(access.narrow(caller, file.type(), Map.of("_id", List.of(ids))));
      List<Resource> found =
          store.search(type, query.encoded()).stream()
              .flatMap(current -> asOf(job, current).stream())
              .filter(resource -> access.mayRead(caller, resource))
              .toList();
      if (!reader.test(found)) {
        return true;
      }
      from = keys.get(keys.size() - 1).position() + 1;
    }
  }

  /** The version that stood at the job's instant, if it is newer than the job's {@code _since}. */
  private Optional<Resource> asOf(ExportJob job, Resource current) {
    Resource version = current;
    for (long number = Long.parseLong(current.getMeta().getVersionId()) - 1;
        updated(version).isAfter(job.transactionTime());
        number--) {
      Optional<? extends Resource> earlier =
          store.readVersion(current.getClass(), current.getIdPart(), Long.toString(number));
      if (earlier.isEmpty()) {
        return Optional.empty();
      }
      version = earlier.get();
    }
    return job.since() == null || updated(version).isAfter(job.since())
        ? Optional.of(version)
        : Optional.empty();
  }

  private static Instant updated(Resource resource) {
    return resource.getMeta().getLastUpdated().toInstant();
  }

  private JdbcClient.StatementSpec select(String sql, ExportJob job, String type) {
    return jdbc.sql(sql)
        .param("type", type)
        .param("until", Timestamp.from(job.transactionTime()))
        .param("since", Timestamp.from(Objects.requireNonNullElse(job.since(), Instant.EPOCH)));
  }
}
