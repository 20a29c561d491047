package headroom.server.login.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class MapSettingsTest {
  @Test
  void onlyTheHostOfTheTilesIsAddedToThePolicy() {
    assertThat(new MapSettings(null, null).imageSources()).isEqualTo("'self' data:");
    assertThat(
            new MapSettings("https://tiles.example.org:8443/a/{z}/{y}/{x}.png?key=1", null)
                .imageSources())
        .isEqualTo("'self' data: https://tiles.example.org:8443");
  }

  @Test
  void anAddressThatIsNotOneHostsTilesIsRefused() {
    for (String address :
        List.of(
            "https://tiles.example.org/map.png",
            "https://{s}.example.org/{z}/{x}/{y}.png",
            "https://a.example; script-src */{z}/{x}/{y}",
            "https://a.example/{z}/{z}/{z}")) {
      assertThatThrownBy(() -> new MapSettings(address, null))
          .as(address)
          .hasMessageContaining("tiles must be");
    }
  }
}
