package headroom.server.ops.settings;

import static java.util.Objects.requireNonNull;

import headroom.server.support.Failure;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.core.env.Environment;

/** With a key that is not its certificate's, a server starts well and then fails every client. */
final class TlsFiles {
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

  private TlsFiles() {}

  static void check(Environment settings) {
    String certificate = settings.getProperty("server.ssl.certificate");
    String key = settings.getProperty("server.ssl.certificate-private-key");
    if (certificate == null || key == null) {
      return;
    }
    boolean pair;
    try {
      PemSslStore store =
          requireNonNull(
              PemSslStore.load(PemSslStoreDetails.forCertificate(certificate).withPrivateKey(key)));
      pair =
          isPair(
              requireNonNull(store.certificates()).get(0).getPublicKey(),
              requireNonNull(store.privateKey()));
    } catch (RuntimeException | GeneralSecurityException e) {
      throw new Failure(
          "Cannot read %s and %s as a PEM certificate and key (%s); check server.ssl."
              .formatted(certificate, key, ExceptionUtils.getRootCause(e).getMessage()),
          e);
    }
    if (!pair) {
      throw new Failure(
          "%s is not the key of the first certificate in %s; check server.ssl."
              .formatted(key, certificate));
    }
  }

  private static boolean isPair(PublicKey certified, PrivateKey key)
      throws GeneralSecurityException {
    String algorithm = SIGNATURES.get(key.getAlgorithm());
    if (algorithm == null || !certified.getAlgorithm().equals(key.getAlgorithm())) {
      return algorithm == null;
    }
    Signature signature = Signature.getInstance(algorithm);
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certified);
    return signature.verify(signed);
  }
}
