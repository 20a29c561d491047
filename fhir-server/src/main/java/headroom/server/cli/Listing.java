package headroom.server.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text in aligned columns, for a terminal. */
final class Listing {
  private Listing() {}

  static void print(PrintWriter out, List<List<String>> rows) {
    String layout =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(
                column ->
                    "%-"
                        + rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(1)
                        + "s")
            .collect(Collectors.joining("  "));
    rows.forEach(row -> out.println(layout.formatted(row.toArray()).strip()));
    out.flush();
  }
}
