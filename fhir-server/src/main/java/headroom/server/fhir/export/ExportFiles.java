package headroom.server.fhir.export;

import static java.util.stream.Collectors.joining;

import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.storage.ResourceRanges;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.Store;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.stereotype.Component;

/** Divides a job's resources into files, and reads the resources of one. */
@Component
final class ExportFiles {
  /** About 100 MB of capacity reports: little enough to fetch again after a broken download. */
  private static final int PER_FILE = 50_000;

  /** Read in one short transaction, so that a slow client holds no connection. */
  private static final int PER_READ = 500;

  private final ResourceRanges ranges;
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

  ExportFiles(ResourceRanges ranges, Store store, Access access) {
    this.ranges = ranges;
    this.store = store;
    this.access = access;
  }

  /** The files in which there is anything for this caller. */
  List<File> list(ExportJob job, Caller caller) {
    return job.types().stream()
        .flatMap(
            type ->
                ranges.split(type, job.since(), job.transactionTime(), PER_FILE).stream()
                    .map(range -> new File(type, range.from(), range.to())))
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
      List<ResourceRanges.Key> keys =
          ranges.keys(
              file.type(),
              job.since(),
              job.transactionTime(),
              new ResourceRanges.Range(from, file.to()),
              PER_READ);
      if (keys.isEmpty()) {
        return false;
      }
      String ids = keys.stream().map(ResourceRanges.Key::id).collect(joining(","));
      var query = new SearchQuery(access.narrow(caller, file.type(), Map.of("_id", List.of(ids))));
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
}
