package headroom.rules.yaml;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file into text as editors save it: UTF-8, UTF-16 or Windows-1252, with any mark and line
 * ending.
 */
public final class TextFile {
  /**
   * What another code page looks like when read as Windows-1252: long runs of accented letters,
   * signs that Western text does not use, or the two halves of a UTF-8 letter.
   */
  private static final Pattern NOT_WESTERN =
      Pattern.compile(
          "[^\\x00-\\x7F\\xA0]{3}|[^\\x00-\\x7FÀ-ÿŒœŠšŽž‘’“”–—…•€£§¶·±©®™°ºªµ½\\xA0]|[ÂÃ][\\xA0-\\xBF]");

  private TextFile() {}

  /** The bytes read as Windows-1252, unless they then look like some other code page. */
  public static Optional<String> western(byte[] content) {
    return Optional.of(new String(content, Charset.forName("windows-1252")))
        .filter(text -> !NOT_WESTERN.matcher(text).find());
  }

  /** Reads a file, or throws {@link InvalidFileException}. */
  public static String read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      return decode(path.toString(), in.readNBytes(2 * YamlDocument.SIZE_LIMIT + 1));
    } catch (NoSuchFileException e) {
      throw problem(path.toString(), 0, "There is no such file.", null);
    } catch (IOException e) {
      throw problem(path.toString(), 0, "The file cannot be read: " + e.getMessage() + ".", null);
    }
  }

  /** Decodes a file's bytes, or throws {@link InvalidFileException}. */
  public static String decode(String file, byte[] content) {
    if (content.length > 2 * YamlDocument.SIZE_LIMIT) {
      throw tooLarge(file);
    }
    Charset charset = charset(content);
    CharBuffer text = CharBuffer.allocate(content.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(content), text, true).isError();
    String decoded = tidy(text.flip().toString());
    if (failed) {
      Optional<String> western =
          charset.equals(StandardCharsets.UTF_8) ? western(content) : Optional.empty();
      if (western.isPresent()) {
        return tidy(western.get());
      }
      throw problem(
          file,
          (int) (decoded + " ").lines().count(),
          "A character on this line is not " + charset + ".",
          "Save the file as UTF-8.");
    }
    return decoded;
  }

  /**
   * The text without a byte-order mark, with plain line feeds, and with ordinary spaces for
   * no-break ones.
   */
  public static String tidy(String text) {
    return (text.startsWith("\uFEFF") ? text.substring(1) : text)
        .replace("\r\n", "\n")
        .replace('\r', '\n')
        .replace('\u00A0', ' ');
  }

  /** UTF-16 shows itself by its mark, or by the zero half of a first character that is ASCII. */
  private static Charset charset(byte[] content) {
    if (content.length >= 2 && (content[0] == (byte) 0xFE || content[0] == 0)) {
      return StandardCharsets.UTF_16BE;
    }
    if (content.length >= 2 && (content[0] == (byte) 0xFF || content[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  static InvalidFileException tooLarge(String file) {
    return problem(
        file,
        0,
        "The file is longer than " + YamlDocument.SIZE_LIMIT + " characters.",
        "Check that it is the right file.");
  }

  private static InvalidFileException problem(
      String file, int line, String message, @Nullable String suggestion) {
    return new InvalidFileException(List.of(new Problem(file, line, message, suggestion)));
  }
}
