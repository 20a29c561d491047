package headroom.server.rest;

/** Puts a write's warnings into HTTP headers. */
final class Warnings {
  /**
   * With {@link #LONGEST}, this stays inside the 8 KB that servers and proxies allow for headers.
   */
  static final int MOST_HEADERS = 10;

  private static final int LONGEST = 400;

  private Warnings() {}

  /** A warning may quote the sender's text, so only printable ASCII passes. */
  static String header(String warning) {
    String text = warning.replaceAll("[\"\\\\]", "'").replaceAll("[^\\x20-\\x7e]", "?");
    return "199 headroom \"" + text.substring(0, Math.min(text.length(), LONGEST)) + "\"";
  }
}
