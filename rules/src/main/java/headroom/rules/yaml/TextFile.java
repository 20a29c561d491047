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
import org.jspecify.annotations.Nullable;

/** Turns a file into text as editors save it: UTF-8 or UTF-16, with any mark and line ending. */
public final class TextFile {
  private TextFile() {}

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
