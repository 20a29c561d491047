package headroom.server.support.tabular;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which column of a table holds each field. */
public final class MappingOptions {
  @Option(
      names = "--map",
      paramLabel = "FIELD=COLUMN",
      description = "Where a field is. May be repeated.")
  List<String> rules = new ArrayList<>();

  @Option(
      names = "--mapping",
      paramLabel = "FILE",
      description = "A file with a FIELD=COLUMN on each line.")
  @Nullable Path file;

  /**
   * The mapping that the flags give.
   *
   * @throws UnreadableException if a rule is malformed, or the file of them cannot be read
   */
  public ColumnMapping mapping() {
    List<String> all = new ArrayList<>(rules);
    if (file != null) {
      try {
        all.add(TextDecoder.decode(Table.bytes(file)));
      } catch (UnreadableException fault) {
        throw new UnreadableException("the mapping " + file + ": " + fault.getMessage());
      }
    }
    return new ColumnMapping(all);
  }
}
