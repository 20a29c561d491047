package headroom.server.support.tabular;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import headroom.rules.yaml.TextFile;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into text, whichever editor saved it. */
public final class TextDecoder {

  private static final String MARK = "\uFEFF";

  /** UTF-32 comes first, since its little-endian mark begins with that of UTF-16. */
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_8, UTF_16LE, UTF_16BE);

  private TextDecoder() {}

  /** Decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and drops a byte-order mark. */
  public static String decode(byte[] bytes) {
    return decode(bytes, null);
  }

  /**
   * Decodes by the file's byte-order mark, else by {@code declared}, else by what the bytes show.
   *
   * @throws UnreadableException naming the first line that does not fit the encoding
   */
  public static String decode(byte[] bytes, @Nullable Charset declared) {
    Optional<Charset> known =
        marked(bytes).or(() -> Optional.ofNullable(declared)).or(() -> unmarkedUtf16(bytes));
    Charset charset = known.orElse(UTF_8);
    CharsetDecoder decoder = charset.newDecoder();
    CharBuffer text = CharBuffer.allocate((int) (bytes.length * decoder.maxCharsPerByte()) + 1);
    boolean fits = !decoder.decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString();
    if (fits) {
      return decoded.startsWith(MARK) ? decoded.substring(1) : decoded;
    }
    Optional<String> western = known.isEmpty() ? TextFile.western(bytes) : Optional.empty();
    if (western.isPresent()) {
      return western.get();
    }
    throw new UnreadableException(
        "line %d is not %s text: save the file as UTF-8, or name its encoding"
            .formatted((decoded + ".").lines().count(), charset.name()));
  }

  private static Optional<Charset> marked(byte[] bytes) {
    return MARKED.stream().filter(charset -> startsWith(bytes, MARK.getBytes(charset))).findFirst();
  }

  /** A header or a keyword is ASCII, so every other byte of its UTF-16 form is zero. */
  private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
    if (bytes.length >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0) {
      return Optional.of(UTF_16LE);
    }
    if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0) {
      return Optional.of(UTF_16BE);
    }
    return Optional.empty();
  }

  static boolean startsWith(byte[] bytes, byte[] prefix) {
    return bytes.length >= prefix.length
        && ByteBuffer.wrap(bytes, 0, prefix.length).equals(ByteBuffer.wrap(prefix));
  }
}
