package headroom.subscriptions.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllowListTest {
  @ParameterizedTest
  @CsvSource({
    "https://a.example,         https://A.example:443/x?y=z,  http://a.example/x",
    "https://a.example,         https://a.example,            https://a.example:8443/",
    "https://a.example/,        https://a.example/x,          https://a.example.b.example/",
    "https://a.example:*,       https://a.example:8443/,      https://ba.example/",
    "http://a.example:81,       http://a.example:81/,         http://a.example/",
    "https://*.a.example,       https://x.y.a.example/,       https://xa.example/",
    "https://*.a.example,       https://x.a.example/,         https://a.example/",
    "https://a.example/hooks,   https://a.example/hooks,      https://a.example/hooks2",
    "https://a.example/hooks/,  https://a.example/hooks/1,    https://a.example/hooks/../x",
    "https://a.example/hooks,   https://a.example/hooks/a..b, https://a.example/hooks/%2E%2e/x",
    "loopback,                  http://127.0.0.1:9090/x,      http://127.0.0.1.a.example/",
    "loopback,                  https://localhost/,           http://localhost.a.example/",
    "loopback,                  http://[::1]:1/,              mailto:a@localhost",
    "mailto:*@p.example,        mailto:5550100@P.example,     mailto:a@xp.example",
    "mailto:duty@p.example,     mailto:duty@p.example,        mailto:other@p.example"
  })
  void allowsTheOneAndNotTheOther(String entry, URI allowed, URI refused) {
    var list = new AllowList(List.of(entry));

    assertThat(list.allows(allowed)).isTrue();
    assertThat(list.allows(refused)).isFalse();
  }

  @Test
  void anEmptyListAllowsNothing() {
    assertThat(new AllowList(List.of()).allows(URI.create("http://127.0.0.1/"))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*",
        "a.example",
        "https://*",
        "https://a.example/*",
        "ftp://a.example",
        "mailto:*"
      })
  void namesAMalformedEntry(String entry) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new AllowList(List.of(entry)))
        .withMessageContaining(entry);
  }
}
