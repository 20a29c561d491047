package headroom.server.cli.plan;

import java.io.PrintWriter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints text in lines that fit a terminal or a printed page. */
final class Paragraphs {
  private static final Pattern LINE = Pattern.compile("(\\S.{0,93}|\\S+)(?:\\s+|$)");

  private Paragraphs() {}

  static void print(PrintWriter out, String text) {
    String indent = "  ";
    for (Matcher line = LINE.matcher(text); line.find(); indent = "    ") {
      out.println(indent + line.group(1));
    }
  }
}
