package headroom.server.storage.search;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** FHIR's search values, in which a backslash takes the meaning from a comma, a bar or a dollar. */
final class Escapes {
  private static final Pattern ESCAPED = Pattern.compile("\\\\([,|$\\\\])");

  private Escapes() {}

  /** The parts between the separators that are not escaped. The parts keep their escapes. */
  static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    boolean escaped = false;
    for (int at = 0; at < text.length(); at++) {
      if (!escaped && text.charAt(at) == separator) {
        parts.add(text.substring(from, at));
        from = at + 1;
      }
      escaped = !escaped && text.charAt(at) == '\\';
    }
    parts.add(text.substring(from));
    return parts;
  }

  static String plain(String text) {
    return ESCAPED.matcher(text).replaceAll("$1");
  }
}
