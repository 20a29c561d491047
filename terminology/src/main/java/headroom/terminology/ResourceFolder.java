package headroom.terminology;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.StrictErrorHandler;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.MetadataResource;

/**
 * The definitions in the JSON files under a class-path folder, one to a file. The folder is listed,
 * so adding a file is all it takes to add a definition. HAPI's resources are mutable, so only
 * copies are handed out.
 */
public final class ResourceFolder {
  private final List<MetadataResource> resources;

  private ResourceFolder(List<MetadataResource> resources) {
    this.resources = resources;
  }

  /** Reads the folder from every directory, jar and nested jar on the class path that has it. */
  public static ResourceFolder read(ClassLoader loader, String folder) {
    SortedMap<String, String> files = new TreeMap<>();
    try {
      for (URL root : Collections.list(loader.getResources(folder + "/"))) {
        if (root.openConnection() instanceof JarURLConnection jar) {
          readJar(jar, files);
        } else {
          readDirectory(Path.of(URI.create(root.toString())), files);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the definitions in " + folder, e);
    }
    IParser parser =
        FhirContext.forR4Cached().newJsonParser().setParserErrorHandler(new StrictErrorHandler());
    return new ResourceFolder(files.entrySet().stream().map(file -> parse(parser, file)).toList());
  }

  /** Those of one type, in the order of their file names. */
  public <R extends MetadataResource> List<R> all(Class<R> type) {
    return resources.stream().filter(type::isInstance).map(each -> type.cast(each.copy())).toList();
  }

  /** One that must be there. */
  public <R extends MetadataResource> R get(Class<R> type, String id) {
    return resources.stream()
        .filter(each -> type.isInstance(each) && id.equals(each.getIdPart()))
        .map(each -> type.cast(each.copy()))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("No " + type.getSimpleName() + "/" + id));
  }

  private static void readJar(JarURLConnection connection, Map<String, String> files)
      throws IOException {
    // Left open: the class loader shares this JarFile.
    JarFile jar = connection.getJarFile();
    String folder = connection.getEntryName();
    for (JarEntry entry : Collections.list(jar.entries())) {
      if (entry.getName().startsWith(folder) && entry.getName().endsWith(".json")) {
        try (InputStream in = jar.getInputStream(entry)) {
          files.put(
              entry.getName().substring(folder.length()), new String(in.readAllBytes(), UTF_8));
        }
      }
    }
  }

  private static void readDirectory(Path folder, Map<String, String> files) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(path -> path.toString().endsWith(".json")).toList()) {
        files.put(folder.relativize(file).toString(), Files.readString(file));
      }
    }
  }

  private static MetadataResource parse(IParser parser, Map.Entry<String, String> file) {
    try {
      if (parser.parseResource(file.getValue()) instanceof MetadataResource definition) {
        return definition;
      }
    } catch (DataFormatException e) {
      throw new IllegalStateException(file.getKey() + " is not valid FHIR: " + e.getMessage(), e);
    }
    throw new IllegalStateException(file.getKey() + " does not hold a definition");
  }
}
