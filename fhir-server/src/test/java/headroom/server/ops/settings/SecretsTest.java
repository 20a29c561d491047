package headroom.server.ops.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.server.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;

class SecretsTest {
  @TempDir Path folder;

  @Test
  void aVariableThatIsNotSetIsNamed() {
    Environment settings = settings(Map.of("headroom.delivery.smtp.password", "${NO_SUCH_SECRET}"));

    assertThatThrownBy(
            () -> SettingsCheck.requireVariables(settings, "headroom.delivery.smtp.password"))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("NO_SUCH_SECRET");
  }

  @Test
  void aCertificateNeedsItsOwnKey() throws Exception {
    Path store = folder.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process made =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "a",
                "-dname",
                "CN=localhost",
                "-storepass",
                "secret",
                "-keystore",
                store.toString())
            .start();
    assertThat(made.waitFor()).isZero();
    var keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    String certificate = pem("cert.pem", "CERTIFICATE", keys.getCertificate("a").getEncoded());
    String own =
        pem("own.pem", "PRIVATE KEY", keys.getKey("a", "secret".toCharArray()).getEncoded());
    String other =
        pem(
            "other.pem",
            "PRIVATE KEY",
            KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded());

    assertThatCode(() -> check(certificate, own)).doesNotThrowAnyException();
    assertThatThrownBy(() -> check(certificate, other))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("not the key");
    assertThatThrownBy(() -> check("missing.pem", own))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("missing.pem");
  }

  private static void check(String certificate, String key) {
    TlsFiles.check(
        settings(
            Map.of(
                "server.ssl.certificate", certificate, "server.ssl.certificate-private-key", key)));
  }

  private static Environment settings(Map<String, Object> values) {
    var settings = new StandardEnvironment();
    settings.getPropertySources().addFirst(new MapPropertySource("test", values));
    return settings;
  }

  private String pem(String file, String kind, byte[] der) throws IOException {
    String text =
        "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
            .formatted(kind, Base64.getMimeEncoder().encodeToString(der));
    return Files.writeString(folder.resolve(file), text).toString();
  }
}
