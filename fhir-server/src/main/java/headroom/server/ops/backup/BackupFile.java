package headroom.server.ops.backup;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.hash.Hashing;
import com.google.common.hash.HashingInputStream;
import headroom.server.support.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A backup that has been read through once and found whole. */
public final class BackupFile implements AutoCloseable {
  /** A manifest is some 50 kB. */
  private static final int LARGEST_MANIFEST = 8 << 20;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private final Path path;
  private final ZipFile zip;
  private final BackupManifest manifest;

  private BackupFile(Path path) throws IOException {
    this.path = path;
    zip = new ZipFile(path.toFile());
    try {
      manifest = readManifest();
      for (BackupManifest.Table table : manifest.tables()) {
        verify(table);
      }
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
  }

  public static BackupFile open(Path path) {
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      throw new Failure("Cannot read " + path + "; name a file that 'headroom backup' wrote.");
    }
    try {
      return new BackupFile(path);
    } catch (IOException e) {
      throw new Failure(
          path
              + " is damaged, cut short or not a Headroom backup; copy it again, or restore another.",
          e);
    }
  }

  /** Whether the file claims to be a backup, whole or not. */
  public static boolean isOne(Path path) {
    try (var zip = new ZipFile(path.toFile())) {
      return zip.getEntry(BackupManifest.ENTRY) != null;
    } catch (IOException notAZipFile) {
      return false;
    }
  }

  public BackupManifest manifest() {
    return manifest;
  }

  InputStream rows(BackupManifest.Table table) throws IOException {
    return zip.getInputStream(entry(BackupManifest.entry(table.name())));
  }

  Failure fromNewerRelease(String release) {
    return new Failure(
        "%s comes from a newer release of Headroom (%s); restore it with that release or a later one."
            .formatted(path, release));
  }

  private BackupManifest readManifest() throws IOException {
    ZipEntry entry = entry(BackupManifest.ENTRY);
    // ZipFile does not check an entry against its own CRC.
    try (var in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      JsonNode json = JSON.readTree(in.readNBytes(LARGEST_MANIFEST));
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw new ZipException("The manifest is damaged");
      }
      if (json.path("format").asInt() > BackupManifest.FORMAT) {
        throw fromNewerRelease(json.path("release").asText());
      }
      if (json.path("migrations").isEmpty()) {
        throw new ZipException("The manifest names no schema");
      }
      return JSON.treeToValue(json, BackupManifest.class);
    }
  }

  private void verify(BackupManifest.Table table) throws IOException {
    try (var in = new HashingInputStream(Hashing.sha256(), rows(table))) {
      in.transferTo(OutputStream.nullOutputStream());
      if (!in.hash().toString().equals(table.sha256())) {
        throw new ZipException("The checksum of " + table.name() + " is wrong");
      }
    }
  }

  private ZipEntry entry(String name) throws ZipException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new ZipException(name + " is missing");
    }
    return entry;
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
