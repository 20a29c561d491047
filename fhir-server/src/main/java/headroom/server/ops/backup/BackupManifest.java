package headroom.server.ops.backup;

import headroom.server.storage.database.Migrations;
import java.util.List;
import java.util.Map;

/**
 * What a backup holds. Every later release must be able to read it.
 *
 * @param format the version of the file's layout
 * @param release the release that wrote the file, for people to read
 * @param taken the instant of the snapshot
 * @param migrations the schema's version: each migration that the database had had, in order
 * @param sequences the last value of each sequence that has given one
 */
public record BackupManifest(
    int format,
    String release,
    String taken,
    List<Migrations.Step> migrations,
    List<Table> tables,
    Map<String, Long> sequences) {
  static final int FORMAT = 1;
  static final String ENTRY = "headroom-backup.json";

  /** One table, whose entry is in the text format of PostgreSQL's COPY. */
  record Table(String name, List<String> columns, long rows, String sha256) {}

  static String entry(String table) {
    return "tables/" + table + ".copy";
  }

  Migrations.Step schema() {
    return migrations.get(migrations.size() - 1);
  }

  public long rows() {
    return tables.stream().mapToLong(Table::rows).sum();
  }
}
