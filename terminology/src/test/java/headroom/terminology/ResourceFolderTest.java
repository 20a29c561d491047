package headroom.terminology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.hl7.fhir.r4.model.CodeSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResourceFolderTest {
  @TempDir Path temporary;

  @Test
  void readsDirectoriesAndJarsTogether() throws IOException {
    Path classes = temporary.resolve("with space");
    Files.writeString(
        Files.createDirectories(classes.resolve("defs/deep")).resolve("b.json"), codeSystem("b"));
    Path jar = temporary.resolve("more.jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("defs/"));
      out.putNextEntry(new JarEntry("defs/a.json"));
      out.write(codeSystem("a").getBytes(UTF_8));
      out.putNextEntry(new JarEntry("defs-elsewhere/c.json"));
      out.write(codeSystem("c").getBytes(UTF_8));
    }

    assertThat(idsIn(classes, jar)).containsExactly("a", "b");
  }

  @Test
  void namesAFileWithAMisspeltElement() throws IOException {
    Files.writeString(
        Files.createDirectories(temporary.resolve("defs")).resolve("bad.json"),
        "{\"resourceType\": \"CodeSystem\", \"concepts\": [{}]}");

    assertThatThrownBy(() -> idsIn(temporary)).hasMessageContainingAll("bad.json", "concepts");
  }

  private static List<String> idsIn(Path... classPath) throws IOException {
    URL[] urls = new URL[classPath.length];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = classPath[i].toUri().toURL();
    }
    try (var loader = new URLClassLoader(urls, null)) {
      return ResourceFolder.read(loader, "defs").all(CodeSystem.class).stream()
          .map(CodeSystem::getIdPart)
          .toList();
    }
  }

  private static String codeSystem(String id) {
    return "{\"resourceType\": \"CodeSystem\", \"id\": \"%s\"}".formatted(id);
  }
}
